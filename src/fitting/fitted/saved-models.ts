// A fit's columns and models, read back from a report. Only what scoring needs is checked, so fields from later versions do no harm.
import * as v from 'valibot';
import { LIMITS } from '../../common/limits';
import { checked, damaged } from '../../common/saved';
import { TRANSFORMS } from '../../model/data/transforms';
import { DISTRIBUTION_NAMES } from '../../model/distributions/list';
import { FAMILY_NAMES, familyOf } from '../../model/families/list';
import { LABEL_RULES } from '../../model/labels/labels';
import { parseStructure, type Structure } from '../../model/mixture/structures';
import { curveTermsOf, dimensionsOf, termsOf } from '../frame/frame';
import type { SavedFrame } from '../frame/read-for-frame';
import { COVARIATE_MODELS, GAP_RULES, type FitOptions, type GapRule } from '../request/options';
import { sidesOf } from '../request/sides';
import { isSound, type FitReport, type GroupReport, type Model } from './fit-report';

const finite = v.pipe(v.number(), v.finite());
const positive = v.pipe(finite, v.gtValue(0));
const matrix = v.array(v.array(finite));
const whole = v.pipe(v.number(), v.integer(), v.minValue(0));
const term = { centre: finite, scale: positive, effects: v.array(finite) };
const block = {
  covariance: matrix,
  alpha: v.pipe(positive, v.maxValue(1)),
  eta: v.pipe(finite, v.minValue(1)),
  nu: v.optional(positive),
  threshold: v.optional(
    v.object({
      paysForItself: v.boolean(),
      plainCovariance: matrix,
      extremeDistance: finite,
      farthestTypical: finite,
      leastLogDensity: v.optional(finite),
      scaleModel: v.optional(
        v.object({ targets: v.array(v.object({ coefficients: v.array(finite), most: finite })), precision: matrix }),
      ),
    }),
  ),
};
const GROUP = v.object({
  name: v.optional(v.string()),
  level: v.optional(v.object({ column: v.string(), name: v.string() })),
  description: v.optional(v.string()),
  trend: v.optional(v.string()),
  difference: v.optional(v.string()),
  colour: v.optional(whole),
  weight: positive,
  covariates: v.object({ ...block, mean: v.array(finite) }),
  responses: v.object({
    ...block,
    distribution: v.optional(v.picklist(['gaussian', ...DISTRIBUTION_NAMES])),
    theta: v.optional(positive),
    coefficients: matrix,
    standardErrors: v.nullable(matrix),
    degreesOfFreedom: v.optional(positive),
    smearing: v.optional(v.array(finite)),
    levelSpread: v.optional(v.array(finite)),
    constant: v.optional(v.array(v.nullable(finite))),
  }),
});
const DISTRIBUTION = v.optional(v.picklist(DISTRIBUTION_NAMES));
const STRUCTURE = v.custom<Structure>((text) => typeof text === 'string' && parseStructure(text) === text);
export const MODEL = v.object({
  family: v.picklist(FAMILY_NAMES),
  trim: v.optional(positive),
  distribution: DISTRIBUTION,
  k: v.pipe(v.number(), v.minValue(1), v.maxValue(LIMITS.groups)),
  status: v.picklist(['converged', 'stopped', 'degenerate', 'failed']),
  structure: v.object({ covariates: v.optional(STRUCTURE), responses: v.optional(STRUCTURE) }),
  bic: v.nullish(finite),
  distinctGroups: v.optional(positive),
  withoutSlope: v.optional(v.array(whole)),
  plotted: v.optional(v.object({ x: whole, y: whole })),
  groups: v.array(GROUP),
});
const PREDICTOR = v.object({
  name: v.string(),
  reference: v.string(),
  isShared: v.boolean(),
  baseLevel: v.optional(v.string()),
  isDate: v.optional(v.boolean()),
  missingCodes: v.optional(v.array(finite)),
  terms: v.pipe(v.array(v.object({ ...term, level: v.optional(v.string()) })), v.minLength(1)),
});

const KNOTS = v.pipe(
  v.tuple([finite, finite, finite]),
  v.check(([first, middle, last]) => first < middle && middle < last),
);

const REPORT = v.object({
  responses: v.array(v.string()),
  covariates: v.array(v.string()),
  columns: v.array(
    v.object({
      name: v.string(),
      reference: v.string(),
      isDate: v.boolean(),
      isDuration: v.optional(v.boolean()),
      centre: finite,
      scale: positive,
      missingCodes: v.optional(v.array(finite)),
      transform: v.optional(v.picklist(TRANSFORMS)),
      decimals: v.optional(v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(20))),
      unit: v.optional(v.string()),
      hasZeros: v.optional(v.boolean()),
      isAmount: v.optional(v.boolean()),
      shift: v.optional(finite),
      distribution: DISTRIBUTION,
      answers: v.optional(v.tuple([v.string(), v.string()])),
    }),
  ),
  powers: v.optional(
    v.array(v.object({ ...term, covariate: whole, power: v.pipe(whole, v.maxValue(LIMITS.degree)), origin: finite })),
  ),
  bends: v.optional(v.array(v.object({ ...term, covariate: whole, knots: KNOTS }))),
  predictors: v.optional(v.array(PREDICTOR)),
  subjects: v.optional(v.array(v.object({ name: v.string(), reference: v.string(), count: positive }))),
  subjectColumn: v.optional(v.object({ name: v.string(), reference: v.string(), hasLevels: v.boolean() })),
  offset: v.optional(v.object({ name: v.string(), reference: v.string() })),
  nameColumn: v.optional(v.string()),
  known: v.optional(v.object({ column: v.string(), groups: v.array(v.string()) })),
  knownLabels: v.optional(v.string()),
  options: v.object({
    families: v.fallback(v.array(v.picklist(FAMILY_NAMES)), []),
    labels: v.picklist(LABEL_RULES),
    covariates: v.picklist(COVARIATE_MODELS),
    missing: v.optional(v.picklist(GAP_RULES)),
    yDistribution: v.optional(v.picklist(['gaussian', 'auto', ...DISTRIBUTION_NAMES])),
  }),
  rowCount: positive,
  setAside: v.optional(v.array(finite), []),
  models: v.array(v.unknown()),
});

export type SavedModel = Pick<
  Model,
  | 'family'
  | 'trim'
  | 'distribution'
  | 'k'
  | 'distinctGroups'
  | 'status'
  | 'structure'
  | 'withoutSlope'
  | 'plotted'
  | 'groups'
> & {
  readonly bic?: number | null;
};

export interface SavedModels extends SavedFrame, Pick<FitReport, 'rowCount' | 'setAside'> {
  readonly options: SavedFrame['options'] & Pick<FitOptions, 'labels'> & { readonly missing?: GapRule };
  readonly models: readonly SavedModel[];
  /** Columns of subjects whose effects were taken out first, and are not kept. They are worked out from the file that is scored. */
  readonly subjects?: readonly { readonly name: string; readonly reference: string; readonly count: number }[];
}

/** A model of a later family, or one that is not sound, is passed over. */
export function readModels(json: unknown): SavedModels {
  const { models, ...head } = checked(REPORT, json);
  const sound = models.flatMap((each) => (v.is(MODEL, each) ? v.parse(MODEL, each) : [])).filter(isSound);
  if (sound.length === 0 || !sound.every((model) => isConsistent(head, model)))
    throw damaged('its model does not match its columns');
  return { ...head, models: sound };
}

function isConsistent(saved: SavedFrame, model: SavedModel): boolean {
  const { responses, covariates, columns, known } = saved;
  const sides = sidesOf(dimensionsOf(saved), model.structure);
  const hasShape = (rows: readonly (readonly number[])[], height: number, width: number): boolean =>
    rows.length === height && rows.every((row) => row.length === width);
  const fits = (group: GroupReport): boolean =>
    sides.every((side) => {
      const [role, targets] = [side.role, side.targets.length];
      const predictors = role === 'covariates' ? 0 : covariates.length + termsOf(saved).length;
      const { covariance, threshold, nu } = group[role];
      const coefficients = role === 'covariates' ? [group.covariates.mean] : group.responses.coefficients;
      const scales = threshold?.scaleModel;
      const scaleLines = scales?.targets.map((each) => each.coefficients) ?? [];
      const thresholdFits = threshold
        ? hasShape(threshold.plainCovariance, targets, targets)
        : !familyOf(model).labelsRows;
      return (
        targets > 0 &&
        (nu === undefined) === (familyOf(model).decodeTail({ share: 0, inflation: 0 }).freedom === undefined) &&
        hasShape(coefficients, predictors + 1, targets) &&
        hasShape(covariance, targets, targets) &&
        thresholdFits &&
        (!scales ||
          (hasShape(scales.precision, targets, targets) && hasShape(scaleLines, targets, 2 + side.design.length)))
      );
    });
  const names = model.groups.flatMap(({ name }) => name ?? []).sort();
  return (
    sides.length > 0 &&
    (model.structure.responses !== undefined) === responses.length > 0 &&
    (!saved.subjectColumn?.hasLevels || responses.length > 0) &&
    (!columns.at(-1)?.distribution || (responses.length === 1 && !familyOf(model).scaled)) &&
    columns.length === covariates.length + responses.length &&
    termsOf(saved).every(({ effects }) => effects.length === columns.length) &&
    curveTermsOf(saved).every(({ covariate }) => covariate < covariates.length) &&
    (!model.plotted ||
      (model.plotted.x < covariates.length && model.plotted.y < (responses.length || covariates.length))) &&
    model.groups.length === model.k &&
    model.groups.every(fits) &&
    JSON.stringify(names) === JSON.stringify([...new Set(known?.groups)].sort())
  );
}
