// Reads a saved report back. Only what scoring needs is checked, so fields from later versions do no harm.
import * as v from 'valibot';
import { InputError } from '../../common/input-error';
import { LIMITS } from '../../common/limits';
import { shorten } from '../../common/words';
import { isSound, type FitReport, type GroupReport } from '../../fitting/fitted/fit-report';
import { dimensionsOf, termsOf, type Frame } from '../../fitting/frame/frame';
import { GAP_RULES } from '../../fitting/request/options';
import { sidesOf } from '../../fitting/request/sides';
import { TRANSFORMS } from '../../model/data/transforms';
import { FAMILY_NAMES, familyOf } from '../../model/families/list';
import { LABEL_RULES } from '../../model/labels/rules';
import { parseStructure, type Structure } from '../../model/mixture/structures';
import { openText } from '../../table/csv/encoding';
import { FORMAT_VERSIONS } from './report';
import { judgingModels } from './suspects';

const REMEDY = 'Save it again with "cwm fit --json", or with Export in the panel.';

const ROWS = ',\n  "rows": [';
const WHOLLY_PARSED_BYTES = 2 ** 24;

const finite = v.pipe(v.number(), v.finite());
const positive = v.pipe(finite, v.gtValue(0));
const matrix = v.array(v.array(finite));
const block = {
  covariance: matrix,
  alpha: v.pipe(positive, v.maxValue(1)),
  eta: v.pipe(finite, v.minValue(1)),
  nu: v.optional(positive),
  threshold: v.optional(
    v.object({ paysForItself: v.boolean(), plainCovariance: matrix, extremeDistance: finite, farthestTypical: finite }),
  ),
};
const GROUP = v.object({
  name: v.optional(v.string()),
  description: v.optional(v.string()),
  weight: positive,
  covariates: v.object({ ...block, mean: v.array(finite) }),
  responses: v.object({
    ...block,
    coefficients: matrix,
    standardErrors: v.nullable(matrix),
    degreesOfFreedom: v.optional(positive),
  }),
});
const STRUCTURE = v.custom<Structure>((text) => typeof text === 'string' && parseStructure(text) === text);
const MODEL = v.object({
  family: v.picklist(FAMILY_NAMES),
  k: v.pipe(v.number(), v.minValue(1), v.maxValue(LIMITS.groups)),
  status: v.picklist(['converged', 'stopped', 'degenerate', 'failed']),
  structure: v.object({
    covariates: v.optional(STRUCTURE),
    responses: v.optional(STRUCTURE),
  }),
  bic: v.nullish(finite),
  groups: v.array(GROUP),
});
const PREDICTOR = v.object({
  name: v.string(),
  reference: v.string(),
  isShared: v.boolean(),
  baseLevel: v.optional(v.string()),
  isDate: v.optional(v.boolean()),
  missingCodes: v.optional(v.array(finite)),
  terms: v.pipe(
    v.array(v.object({ level: v.optional(v.string()), centre: finite, scale: positive, effects: v.array(finite) })),
    v.minLength(1),
  ),
});

const REPORT = v.object({
  formatVersion: v.picklist(FORMAT_VERSIONS),
  responses: v.array(v.string()),
  covariates: v.array(v.string()),
  columns: v.array(
    v.object({
      name: v.string(),
      reference: v.string(),
      isDate: v.boolean(),
      centre: finite,
      scale: positive,
      missingCodes: v.optional(v.array(finite)),
      transform: v.optional(v.picklist(TRANSFORMS)),
      decimals: v.optional(v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(20))),
      unit: v.optional(v.string()),
      hasZeros: v.optional(v.boolean()),
      shift: v.optional(finite),
    }),
  ),
  predictors: v.optional(v.array(PREDICTOR)),
  nameColumn: v.optional(v.string()),
  known: v.optional(v.object({ column: v.string(), groups: v.array(v.string()) })),
  knownLabels: v.optional(v.string()),
  options: v.object({
    families: v.fallback(v.array(v.picklist(FAMILY_NAMES)), []),
    labels: v.picklist(LABEL_RULES),
    covariates: v.picklist(['random', 'fixed']),
    missing: v.optional(v.picklist(GAP_RULES)),
  }),
  rowCount: positive,
  setAside: v.optional(v.array(finite), []),
  models: v.array(v.unknown()),
  shown: v.pipe(v.number(), v.integer(), v.minValue(0)),
});

/** A report cut down to the model that it shows, and those that judge cells. */
export interface SavedFit extends Frame, Pick<FitReport, 'known' | 'knownLabels' | 'nameColumn'> {
  readonly options: v.InferOutput<typeof REPORT>['options'];
  readonly model: v.InferOutput<typeof MODEL>;
  readonly judges: readonly v.InferOutput<typeof MODEL>[];
  readonly fittedRows: number;
}

export function readSavedFit(bytes: Uint8Array): SavedFit {
  const json = parseHead(bytes);
  const version = v.is(v.object({ formatVersion: v.number() }), json) ? json.formatVersion : undefined;
  if (version === undefined)
    throw new InputError(`The file is not a saved CWM report: it has no format version. ${REMEDY}`);
  const newest = Math.max(...FORMAT_VERSIONS);
  if (version > newest) {
    throw new InputError(
      `The report has format version ${version}, which is newer than the ${newest} that this version reads. Update Contaminated CWM.`,
    );
  }
  const { models, shown, rowCount, setAside, ...head } = checked(REPORT, json, '');
  const model = checked(MODEL, models.at(shown), `models.${shown}.`);
  // A model of a later family, or one that is not sound, is passed over.
  const readable = models.flatMap((each) => (v.is(MODEL, each) ? v.parse(MODEL, each) : []));
  const judges = judgingModels({ models: readable }).map((index) => readable[index]);
  const saved = { ...head, model, judges, fittedRows: Math.max(1, rowCount - setAside.length) };
  if (![model, ...judges].every((each) => isConsistent(saved, each)))
    throw damaged('its model does not match its columns');
  return saved;
}

/** The rows come last and are not needed, so the reading of a large report stops at them. */
function parseHead(bytes: Uint8Array): unknown {
  let text = '';
  try {
    for (const piece of openText(bytes.subarray(0, LIMITS.bytes)).pieces()) {
      const rowsAt = (text += piece).indexOf(ROWS, Math.max(0, text.length - piece.length - ROWS.length));
      if (rowsAt >= 0 && bytes.length > WHOLLY_PARSED_BYTES) return JSON.parse(`${text.slice(0, rowsAt)}}`);
    }
    return JSON.parse(text);
  } catch (error) {
    if (error instanceof SyntaxError || error instanceof InputError) throw damaged('it is not valid JSON');
    throw error;
  }
}

function checked<Schema extends v.GenericSchema>(
  schema: Schema,
  value: unknown,
  prefix: string,
): v.InferOutput<Schema> {
  const result = v.safeParse(schema, value, { abortEarly: true });
  if (result.success) return result.output;
  throw damaged(
    `"${shorten(`${prefix}${v.getDotPath(result.issues[0]) ?? ''}`, 80).replace(/\.$/, '')}" is missing or invalid`,
  );
}

function isConsistent(saved: SavedFit, model: SavedFit['model']): boolean {
  const { responses, covariates, columns, known } = saved;
  const sides = sidesOf(dimensionsOf(saved), model.structure);
  const hasShape = (rows: readonly number[][], height: number, width: number): boolean =>
    rows.length === height && rows.every((row) => row.length === width);
  const fits = (group: GroupReport): boolean =>
    sides.every((side) => {
      const [role, targets] = [side.role, side.targets.length];
      const predictors = role === 'covariates' ? 0 : covariates.length + termsOf(saved).length;
      const { covariance, threshold, nu } = group[role];
      const coefficients = role === 'covariates' ? [group.covariates.mean] : group.responses.coefficients;
      const thresholdFits = threshold
        ? hasShape(threshold.plainCovariance, targets, targets)
        : !familyOf(model).labelsRows;
      return (
        targets > 0 &&
        (nu === undefined) === (familyOf(model).decodeTail({ share: 0, inflation: 0 }).freedom === undefined) &&
        hasShape(coefficients, predictors + 1, targets) &&
        hasShape(covariance, targets, targets) &&
        thresholdFits
      );
    });
  const names = model.groups.flatMap(({ name }) => name ?? []).sort();
  return (
    isSound(model) &&
    sides.length > 0 &&
    (model.structure.responses !== undefined) === responses.length > 0 &&
    columns.length === covariates.length + responses.length &&
    termsOf(saved).every(({ effects }) => effects.length === columns.length) &&
    model.groups.length === model.k &&
    model.groups.every(fits) &&
    JSON.stringify(names) === JSON.stringify([...new Set(known?.groups)].sort())
  );
}

function damaged(detail: string): InputError {
  return new InputError(`The report is damaged: ${detail}. ${REMEDY}`);
}
