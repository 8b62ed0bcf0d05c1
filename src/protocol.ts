// Every message between the extension host, a worker and the panel.
import type { Analysis, Progress } from './analysis/analyse';
import type { Frame, SavedModel } from './analysis/label-rows';
import type { OptionTexts } from './analysis/options';
import type { Overview } from './analysis/overview';
import type { Label, ReportHead, RowResults } from './analysis/report';
import type { Request } from './analysis/request';
import type { Scoring } from './analysis/score';
import type { LabelledFile } from './analysis/table-export';
import type { TaskInput, TaskName } from './analysis/tasks';
import type { Dataset } from './model/dataset';
import type { Source } from './table/dialect';
import type { ColumnPreview } from './table/preview';

// Host and worker

export type Job =
  | { readonly kind: 'overview'; readonly source: Source; readonly options: OptionTexts }
  | { readonly kind: 'analyse'; readonly source: Source; readonly request: Request }
  | { readonly kind: 'label'; readonly data: Dataset; readonly frame: Frame; readonly model: SavedModel }
  | { readonly kind: 'score'; readonly source: Source; readonly report: Uint8Array; readonly options: OptionTexts }
  | { readonly kind: 'write table'; readonly file: LabelledFile; readonly dropped?: readonly Label[] }
  | {
      readonly kind: 'write report';
      readonly report: ReportHead;
      readonly lines: Int32Array;
      readonly rows: RowResults;
    }
  | { readonly kind: 'write scoring'; readonly scoring: Scoring }
  | { readonly kind: 'task'; readonly name: TaskName; readonly input: TaskInput<TaskName> };

export interface JobResults {
  overview: Overview;
  analyse: Analysis;
  label: RowResults;
  score: Scoring;
  'write table': Uint8Array;
  'write report': Uint8Array;
  'write scoring': Uint8Array;
  task: unknown;
}

export type FromWorker =
  | { readonly kind: 'progress'; readonly progress: Progress }
  | { readonly kind: 'done'; readonly result: unknown }
  | { readonly kind: 'refused'; readonly message: string }
  | { readonly kind: 'crashed'; readonly message: string; readonly stack?: string };

// Host and panel

export type ExportKind = 'labelled' | 'cleaned' | 'report';

export type Activity =
  | { readonly kind: 'idle' }
  | { readonly kind: 'running'; readonly progress: readonly Progress[] }
  | { readonly kind: 'cancelled' }
  | { readonly kind: 'failed'; readonly message: string };

/** All that the panel shows of a file, apart from its result. */
export interface FileState {
  readonly uri: string;
  readonly name: string;
  readonly activity: Activity;
  /** The file has changed since its result was computed. */
  readonly stale: boolean;
  /** VS Code does not show the file's text to extensions, so it has no inline labels. */
  readonly hasNoDocument: boolean;
  /** The latest request, with the user's settings filled in. */
  readonly request: Request;
  readonly columns: readonly ColumnPreview[];
}

/** What a fit, or an applied fit, found. */
export type Outcome =
  | {
      readonly kind: 'fit';
      readonly analysis: Pick<Analysis, 'report' | 'table' | 'labellings'>;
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
  | { readonly kind: 'outcome'; readonly outcome: Outcome | undefined }
  | { readonly kind: 'shown'; readonly shown: Shown }
  | { readonly kind: 'cursor'; readonly row: number | undefined };

export type FromPanel =
  | { readonly kind: 'ready' }
  | { readonly kind: 'show model'; readonly index: number }
  | { readonly kind: 'reveal'; readonly line: number }
  | { readonly kind: 'refit'; readonly request?: Request }
  | { readonly kind: 'cancel' }
  | { readonly kind: 'export'; readonly what: ExportKind }
  | { readonly kind: 'save plot'; readonly name: string; readonly base64: string }
  | { readonly kind: 'copy command' }
  | { readonly kind: 'open sample' };

/** What VS Code keeps of the panel across a reload of the window. */
export interface PanelMemory {
  readonly uri?: string;
}
