// Puts a plan's columns into a frame, and into a dataset that can be fitted.
import { sortedNumbers, tabulate } from '../../common/arrays';
import type { Curve } from '../../model/choice/curves';
import { sharedEffects } from '../../model/choice/effects';
import { withFormulaFloors } from '../../model/choice/formula';
import { changed, createDatasetToFit, type Dataset, type Given } from '../../model/data/dataset';
import { usualDecimals } from '../../model/data/rounding';
import { profileColumn, type ColumnProfile } from '../../model/data/scaling';
import { bendsAmong } from '../../model/data/spline';
import { hasZeros, isAmount, transformed } from '../../model/data/transforms';
import { findColumn, referenceTo } from '../../table/columns/references';
import type { Plan } from '../choosing/plan';
import { measurementsOf, scaledMeasurements } from '../choosing/usable-columns';
import { termColumns, type Predictor, type Term } from '../columns/predictors';
import { namedSubject } from '../request/request';
import { isDiscrete } from '../request/sides';
import {
  curveAt,
  dimensionsOf,
  inDatasetOrder,
  modelledValues,
  scalingsOf,
  termValues,
  type Bend,
  type ColumnReport,
  type CurveShape,
  type Frame,
} from './frame';

/** The powers of a covariate that is more spreads than this from 0 are too much alike to compute with. */
const FURTHEST_ORIGIN = 10;

export function frameOf(plan: Plan, given: Given): { frame: Frame; data: Dataset; profiles: readonly ColumnProfile[] } {
  const { table, codes, dimensions, transformations } = plan;
  const values = transformations.map((_, column) => table.columns[column].values);
  const measurements = scaledMeasurements(plan, transformations);
  const terms = termColumns(plan.predictors);
  const effects = sharedEffects(terms, measurements).map((own) =>
    own.map((effect, column) => (isDiscrete(dimensions, column) ? 0 : effect)),
  );
  const columns = measurements.profiles.map(({ centre, scale }, index): ColumnReport => {
    const { name, isDate, position, unit, notation, answers } = table.columns[index];
    const missingCodes = codes[index].values.length > 0 ? codes[index].values : undefined;
    const reference = referenceTo(table.headings, table.headings[position]);
    return {
      name,
      reference,
      isDate,
      isDuration: notation.scale === 'duration' || undefined,
      centre,
      scale,
      decimals: usualDecimals(values[index]),
      hasZeros: hasZeros(values[index]) || undefined,
      isAmount: isAmount(values[index]) || undefined,
      distribution: isDiscrete(dimensions, index) ? dimensions.distribution : undefined,
      answers,
      unit,
      missingCodes,
      ...transformations[index],
    };
  });
  const isWithheld = ({ baseLevel, reference }: Predictor): boolean =>
    baseLevel !== undefined && plan.subjects.withheld.includes(findColumn(table.headings, reference).position);
  const predictors = plan.predictors.map(({ predictor }) => ({
    ...predictor,
    ...(isWithheld(predictor) && { isWithheld: true }),
    terms: predictor.terms.map((term) => ({ ...term, effects: effects.shift() ?? [] })),
  }));
  const { degrees = [], spline } = plan.curvature;
  const termOf = <Shape extends CurveShape>(shape: Shape): { term: Shape & Term; profile: ColumnProfile } => {
    const [column, unknown] = [columns[shape.covariate], { ...shape, centre: NaN }];
    const curve = values[shape.covariate].map((value) => curveAt(unknown, transformed(value, column)));
    // A row is a gross error by its covariate, and not by a term of that.
    const profile = { ...profileColumn(curve), grossLimit: Infinity };
    return { term: { ...shape, centre: profile.centre, scale: profile.scale, effects: columns.map(() => 0) }, profile };
  };
  const powers = degrees.flatMap((degree, covariate) =>
    tabulate(degree - 1, (index) => termOf({ covariate, power: index + 2, origin: originOf(columns[covariate]) })),
  );
  const bends = (spline ? bendsOf(spline, columns, measurements.values) : []).map(termOf);
  const names = columns.map(({ name }) => name);
  const subject = namedColumn(table, namedSubject(plan.request));
  const frame = {
    responses: names.slice(dimensions.covariates),
    covariates: names.slice(0, dimensions.covariates),
    columns,
    powers: powers.length > 0 ? powers.map(({ term }) => term) : undefined,
    bends: bends.length > 0 ? bends.map(({ term }) => term) : undefined,
    predictors: predictors.length > 0 ? predictors : undefined,
    offset: namedColumn(table, plan.request.offset),
    subjectColumn: subject && { ...subject, hasLevels: plan.options.subjectLevels === true },
  };
  const scalings = scalingsOf(frame);
  const ofTerms = [...[...powers, ...bends].map(({ profile }) => profile), ...terms.profiles];
  const unscaled = inDatasetOrder(frame, measurements.profiles, ofTerms);
  const profiles = unscaled.map((profile, column) => ({ ...profile, ...scalings[column] }));
  const cells = { columns: measurementsOf(plan), predictors: plan.predictors.map((predictor) => predictor.cells) };
  const modelled = inDatasetOrder(frame, modelledValues(frame, cells), termValues(frame, cells));
  const ownTerms = tabulate(dimensionsOf(frame).terms, (term) => dimensions.covariates + term);
  const rounded = createDatasetToFit(modelled, profiles, given);
  const data = withFormulaFloors(rounded, profiles, dimensions.covariates + ownTerms.length);
  return { frame, data: changed(data, { terms: ownTerms }), profiles: measurements.profiles };
}

function namedColumn({ headings }: Plan['table'], column: string | undefined): Frame['offset'] {
  const heading = column === undefined ? undefined : findColumn(headings, column);
  return heading && { name: heading.name, reference: referenceTo(headings, heading) };
}

function originOf({ centre, scale }: ColumnReport): number {
  const step = 10 ** Math.floor(Math.log10(scale));
  return Math.abs(centre) < FURTHEST_ORIGIN * scale ? 0 : Number((step * Math.round(centre / step)).toPrecision(15));
}

function bendsOf(
  { covariate, bends }: Curve,
  columns: readonly ColumnReport[],
  values: readonly Float64Array[],
): Omit<Bend, keyof Term>[] {
  const sorted = sortedNumbers(values[covariate]).map((value) => transformed(value, columns[covariate]));
  return bendsAmong(sorted, bends).map((knots) => ({ covariate, knots }));
}
