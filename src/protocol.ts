// Every message between the extension host and the panel.
import type { Analysis } from './analysis/analyse';
import type { PlotChoice } from './analysis/export/page-data';
import type { ColumnOverview } from './analysis/overview';
import type { Scoring } from './analysis/report/labelled';
import type { CellList, CellReference } from './analysis/text/cell-list';
import type { Model } from './fitting/fitted/fit-report';
import type { Request } from './fitting/request/request';
import type { WrittenRequest } from './fitting/request/written';
import type { RowResults } from './model/labels/labels';

export type ExportKind = 'suspects' | 'labelled' | 'detailed' | 'cleaned' | 'report' | 'page';

export type Activity =
  | { readonly kind: 'idle' }
  | { readonly kind: 'running'; readonly groupCounts?: readonly number[] }
  | { readonly kind: 'cancelled' }
  | { readonly kind: 'failed'; readonly message: string };

/** All that the panel shows of a file, apart from its result. */
export interface FileState {
  readonly uri: string;
  readonly name: string;
  readonly activity: Activity;
  /** The result is of the first few k only. */
  readonly isFirstAnswer: boolean;
  readonly isChangedSinceFit: boolean;
  /** Why the result is not that of the text as it is now, unless it is about to be. */
  readonly whyOutOfDate?: string;
  /** VS Code does not show the file's text to extensions, so it has no inline labels. */
  readonly hasNoDocument: boolean;
  /** The latest request, with the user's settings filled in. */
  readonly request: WrittenRequest;
  /** What the present result came from, with nothing left open. */
  readonly fitted?: Request;
  readonly columns: readonly ColumnOverview[];
  readonly cells?: CellList;
}

export type ModelChoice = Pick<Model, 'family' | 'k'>;

/** What a fit, or an applied fit, found. */
export type Outcome =
  | {
      readonly kind: 'fit';
      readonly analysis: Pick<Analysis, 'report' | 'table' | 'labellings' | 'check'>;
      readonly shown: Shown;
    }
  | { readonly kind: 'scoring'; readonly scoring: Scoring };

/** The model of a fit whose labels are on show. */
export interface Shown {
  readonly index: number;
  readonly rows: RowResults;
}

export type ToPanel =
  | { readonly kind: 'file'; readonly file: FileState | undefined }
  | { readonly kind: 'activity'; readonly activity: Activity }
  | { readonly kind: 'outcome'; readonly outcome: Outcome | undefined }
  /** A model's distances and probabilities are large, so they come along only once the page has asked for some. */
  | { readonly kind: 'shown'; readonly index: number; readonly model: Model; readonly rows?: RowResults }
  | { readonly kind: 'cursor'; readonly row: number | undefined; readonly cell?: CellReference };

export type FromPanel =
  | { readonly kind: 'ready' }
  | { readonly kind: 'send distances' }
  | { readonly kind: 'show model'; readonly index: number }
  | { readonly kind: 'plot'; readonly choice: PlotChoice }
  | { readonly kind: 'reveal'; readonly line: number }
  | { readonly kind: 'reveal cell'; readonly cell: CellReference }
  | { readonly kind: 'refit'; readonly request?: WrittenRequest }
  | { readonly kind: 'retry' }
  | { readonly kind: 'cancel' }
  | { readonly kind: 'export'; readonly what: ExportKind }
  | { readonly kind: 'save plot'; readonly name: string; readonly base64: string }
  | { readonly kind: 'copy command' }
  | { readonly kind: 'open sample' };

/** What VS Code keeps of the panel across a reload of the window. */
export interface PanelMemory {
  readonly uri?: string;
  /** By file. */
  readonly plots?: Readonly<Record<string, PlotChoice>>;
}
