// The models that a plan asks for, in the terms of the search.
import { positionsWhere } from '../../common/arrays';
import type { Grid } from '../../model/search/grid';
import { dimensionsOf } from '../frame/frame';
import type { FramedRows } from '../frame/framed-rows';
import { boundsOf, candidateSides } from '../request/sides';

/** `rows` are those that are fitted. */
export function gridOf(framed: FramedRows, rows: readonly number[]): Grid {
  const { frame, table, options, groupCounts, furthestK } = framed;
  const k = { least: groupCounts[0], most: groupCounts[groupCounts.length - 1], furthest: furthestK };
  const categories = table.categories
    .filter(({ names }) => names.length > 1 && names.length <= Math.max(k.most, k.furthest))
    .map(({ names, ofRow }) => ({ levels: names.length, ofRow: Int8Array.from(rows, (row) => ofRow[row]) }));
  return {
    families: options.families,
    k,
    structures: candidateSides(dimensionsOf(frame), options),
    bounds: boundsOf(options),
    trim: options.trim,
    optionalSlopes: optionalSlopes(framed),
    categories,
    settings: options,
  };
}

/** A covariate and its powers, as far as they were not asked for. */
function optionalSlopes({
  frame: { covariates, responses, powers = [] },
  options,
}: FramedRows): Grid['optionalSlopes'] {
  return (responses.length > 0 ? covariates : []).map((_, covariate) => [
    ...(options.slopes === 'few' && (options.degree === 'auto' || options.degree === 1) ? [covariate] : []),
    ...positionsWhere(powers.length, (term) => options.degree === 'auto' && powers[term].covariate === covariate).map(
      (term) => covariates.length + term,
    ),
  ]);
}
