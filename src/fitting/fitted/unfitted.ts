// What stands for the fit of a table that has nothing to fit: no columns, no models and no rows.
import type { RowResults } from '../../model/labels/labels';
import type { Table } from '../../table/columns/table';
import type { LabelledTable } from '../columns/usable-rows';
import { DEFAULTS, withDefaults, type Request } from '../request/request';
import type { Model } from './fit-report';
import type { Fitted } from './fitted';

export const NO_MODEL: Pick<Model, 'family' | 'k' | 'groups' | 'structure'> = {
  family: 'gaussian',
  k: 0,
  groups: [],
  structure: {},
};

/** In place of the index of a model. A saved report has null. */
export const NONE_SHOWN = -1;

export const NO_TABLE: LabelledTable = {
  lines: new Int32Array(),
  lastLines: new Int32Array(),
  decimal: 'point',
  skipped: [],
  columns: [],
  predictors: [],
};

export const NO_ROWS: RowResults = {
  groups: new Int8Array(),
  labels: new Uint8Array(),
  groupProbability: new Float32Array(),
  outlierProbability: new Float32Array(),
  leverageProbability: new Float32Array(),
  residualDistance: new Float32Array(),
  covariateDistance: new Float32Array(),
};

export function unfitted(
  request: Request,
  reason: string,
  { notes, skipped, decimal }: Pick<Table, 'notes' | 'skipped' | 'decimal'>,
): Fitted {
  const report = {
    responses: [],
    covariates: [],
    columns: [],
    unfitted: reason,
    choices: [],
    options: withDefaults(request.options, DEFAULTS.check),
    rowCount: 0,
    skipped,
    setAside: [],
    notes,
    models: [],
    best: NONE_SHOWN,
    shown: NONE_SHOWN,
  };
  const [table, rows] = [structuredClone({ ...NO_TABLE, skipped, decimal }), structuredClone(NO_ROWS)];
  return { report, dataNotes: notes, request, table, rows, labellings: [], fitted: [], errorsDue: [] };
}
