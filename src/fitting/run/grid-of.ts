// The models that a plan asks for, in the terms of the search.
import { positionsWhere } from '../../common/arrays';
import { distributionOf } from '../../model/distributions/list';
import type { Grid } from '../../model/search/job';
import { measurementsOf } from '../choosing/usable-columns';
import { dimensionsOf } from '../frame/frame';
import type { FramedRows } from '../frame/framed-rows';
import { DEFAULTS, withDefaults } from '../request/request';
import { boundsOf, candidateSides } from '../request/sides';

/** `rows` are those that are fitted. */
export function gridOf(framed: FramedRows, rows: readonly number[]): Grid {
  const { frame, table, options, dimensions, groupCounts, furthestK } = framed;
  const k = { least: groupCounts[0], most: groupCounts[groupCounts.length - 1], furthest: furthestK };
  const categories = table.categories
    .filter(({ position }) => !dimensions.distribution || position !== measurementsOf(framed).at(-1)?.position)
    .filter(({ names }) => names.length > 1 && names.length <= Math.max(k.most, k.furthest))
    .map(({ names, ofRow }) => ({
      levels: names.length,
      ofRow: new Int8Array(rows.length).map((_, at) => ofRow[rows[at]]),
    }));
  return {
    families: options.families,
    k,
    structures: candidateSides(dimensionsOf(frame), options),
    sharedStructures: comparesShared(framed)
      ? candidateSides(dimensionsOf(frame), { ...options, covariates: 'shared' })
      : [],
    bounds: boundsOf(options),
    leastJoinedShare: boundsOf(withDefaults(framed.request.options, DEFAULTS.fit)).leastShare,
    trim: options.trim,
    optionalTerms: optionalTerms(framed),
    categories,
    settings: options,
  };
}

/** Not where the options say how the covariates are modelled. */
function comparesShared({ seeksGroups, request, options, frame }: FramedRows): boolean {
  const isOpen =
    request.options.covariates === undefined &&
    options.xCovariance === 'auto' &&
    distributionOf(dimensionsOf(frame))?.isCount !== false;
  return seeksGroups && isOpen && frame.responses.length > 0 && frame.covariates.length > 0;
}

/** A covariate that may curve always has a slope. */
function optionalTerms({ frame, options }: FramedRows): Grid['optionalTerms'] {
  const { covariates, responses, bends = [] } = frame;
  const isOptional = (column: number): boolean =>
    options.slopes === 'few' && responses.length > 0 && !frame.powers && column !== bends.at(0)?.covariate;
  return {
    slopes: positionsWhere(covariates.length, isOptional),
    bends: bends.map((_, bend) => covariates.length + bend),
  };
}
