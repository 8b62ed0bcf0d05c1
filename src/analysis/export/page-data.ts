// What the one-page report holds, and how it is written into the page.
import { ARRAY_TYPES } from '../../common/chunks';
import type { Fitted } from '../../fitting/fitted/fitted';
import type { Frame } from '../../fitting/frame/frame';
import type { Labelled } from '../report/labelled';
import type { CellList } from '../text/cell-list';

/** How the result was made. */
export interface Provenance {
  readonly fileName: string;
  readonly version: string;
  /** The command that repeats it. An untitled file has none, and neither has a fit that the editor applied. */
  readonly command?: string;
}

/** The columns are given by name, so that they outlast a refit. */
export interface PlotChoice {
  readonly x?: string;
  readonly y?: string;
  readonly adjusted?: boolean;
}

export interface PageData extends Provenance {
  /** Only the rows that the page holds. */
  readonly labelled: Labelled;
  readonly totalRows: number;
  /** The one that was on show in the panel. */
  readonly plot?: PlotChoice;
  readonly cells: CellList;
  /** Those of a saved fit that was applied. */
  readonly notes: readonly string[];
  /** Absent in that case. Only the model that stands for each k has its groups and its labels. */
  readonly fit?: Pick<Fitted, 'report' | 'labellings'> & { readonly shown: number };
}

/** The page has no values of a column that is only allowed for, unless it is all that there is to plot against. */
export function isWithheld({ covariates, predictors = [] }: Frame, predictor: number): boolean {
  return predictors[predictor].isShared && (covariates.length > 0 || predictor > 0);
}

const SINGLE_DIGITS = 7;

interface WrittenArray {
  readonly arrayType: keyof typeof ARRAY_TYPES;
  /** JSON has null for NaN. */
  readonly entries: readonly (number | null)[];
}

/** JSON that cannot end the script element that holds it. */
export function writePageData(data: PageData): string {
  const replace = (_key: string, value: unknown): unknown => {
    if (!ArrayBuffer.isView(value)) return value;
    const entries = Array.from(value as Float64Array, (entry) =>
      value instanceof Float32Array ? Number(entry.toPrecision(SINGLE_DIGITS)) : entry,
    );
    return { arrayType: value.constructor.name, entries };
  };
  return JSON.stringify(data, replace).replaceAll('<', '\\u003c');
}

export function readPageData(json: string): PageData {
  return JSON.parse(json, (_key, value: unknown) => {
    if (typeof value !== 'object' || value === null || !('arrayType' in value)) return value;
    const { arrayType, entries } = value as WrittenArray;
    return new ARRAY_TYPES[arrayType](entries.map((entry) => entry ?? NaN));
  }) as PageData;
}
