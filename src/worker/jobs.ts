// Every message between a worker and the thread that started it.
import type { Analysis } from '../analysis/analyse';
import type { ShownFit } from '../analysis/export/json';
import type { PageSource } from '../analysis/export/page';
import type { LabelledFile } from '../analysis/export/tables';
import type { Overview } from '../analysis/overview';
import type { Scoring } from '../analysis/report/labelled';
import type { TaskInput, TaskName } from '../analysis/tasks';
import type { Progress } from '../fitting/fit-plan';
import type { AwaitingErrors } from '../fitting/fitted/errors';
import type { Options } from '../fitting/request/options';
import type { Request } from '../fitting/request/request';
import type { Label, RowResults } from '../model/labels/labels';
import type { Source } from '../table/csv/dialect';
import type { EditedRows } from '../table/edited-sheet';
import type { TableInput } from '../table/open';

export type Job =
  | { readonly kind: 'overview'; readonly source: Source; readonly options: Options }
  | { readonly kind: 'encoding'; readonly source: Uint8Array; readonly chosen?: string }
  | { readonly kind: 'analyse'; readonly source: TableInput; readonly request: Request; readonly isForPanel?: boolean }
  | { readonly kind: 'add errors'; readonly analysis: AwaitingErrors; readonly models?: readonly number[] }
  | ({ readonly kind: 'label' } & TaskInput<'label'>)
  | {
      readonly kind: 'score';
      readonly source: TableInput | EditedRows;
      readonly report: Uint8Array;
      readonly options: Options;
      readonly listingScore?: number;
    }
  | { readonly kind: 'write table'; readonly file: LabelledFile; readonly dropped?: readonly Label[] }
  | { readonly kind: 'write suspects'; readonly file: LabelledFile }
  | { readonly kind: 'write page'; readonly page: PageSource }
  | { readonly kind: 'write report'; readonly fit: ShownFit }
  | { readonly kind: 'write scoring'; readonly scoring: Scoring }
  | { readonly kind: 'task'; readonly name: TaskName; readonly input: TaskInput<TaskName> };

export interface JobResults {
  overview: Overview;
  encoding: string;
  analyse: Analysis;
  'add errors': AwaitingErrors;
  label: RowResults;
  score: Scoring;
  'write table': Uint8Array;
  'write suspects': Uint8Array;
  'write page': Uint8Array;
  'write report': Uint8Array;
  'write scoring': Uint8Array;
  task: unknown;
}

export type FromWorker =
  | { readonly kind: 'progress'; readonly progress: Progress }
  | { readonly kind: 'first answer'; readonly analysis: Analysis }
  | { readonly kind: 'done'; readonly result: unknown }
  | { readonly kind: 'refused'; readonly message: string }
  | { readonly kind: 'crashed'; readonly message: string; readonly stack?: string };
