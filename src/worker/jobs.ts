// Every message between a worker and the thread that started it.
import type { Analysis } from '../analysis/analyse';
import type { ShownFit } from '../analysis/export/json';
import type { PageSource } from '../analysis/export/page';
import type { Additions, LabelledFile } from '../analysis/export/tables';
import type { Overview } from '../analysis/overview';
import type { Learning, Reapplied } from '../analysis/reapply';
import type { Scoring } from '../analysis/report/labelled';
import type { TaskInput, TaskName } from '../analysis/tasks';
import type { CalledCorrect } from '../checking/called-correct';
import type { Progress } from '../fitting/fit-plan';
import type { AwaitingErrors } from '../fitting/fitted/errors';
import type { Options } from '../fitting/request/options';
import type { Request } from '../fitting/request/request';
import type { Label, RowResults } from '../model/labels/labels';
import type { Source } from '../table/csv/dialect';
import type { TableInput } from '../table/open';

/** Each kind of job: what it takes, and what it gives. */
interface Jobs {
  overview: [{ source: Source; options: Options }, Overview];
  encoding: [{ source: Uint8Array; chosen?: string }, string];
  'is empty': [{ source: Uint8Array; options: Options }, boolean];
  analyse: [{ source: TableInput; request: Request; calledCorrect?: CalledCorrect; isForPanel?: boolean }, Analysis];
  'check cells': [{ source: TableInput; options: Options }, Analysis];
  'add errors': [{ analysis: AwaitingErrors; models?: readonly number[] }, AwaitingErrors];
  label: [TaskInput<'label'>, RowResults];
  score: [{ source: TableInput; report: Uint8Array; options: Options }, Scoring];
  reapply: [{ source: TableInput; learning: Learning; shown: number; options: Options }, Reapplied];
  'write table': [{ file: LabelledFile; dropped?: readonly Label[]; additions?: Additions }, Uint8Array];
  'write suspects': [{ file: LabelledFile }, Uint8Array];
  'write page': [{ page: PageSource }, Uint8Array];
  'write report': [{ fit: ShownFit }, Uint8Array];
  'write scoring': [{ scoring: Scoring }, Uint8Array];
  task: [{ name: TaskName; input: TaskInput<TaskName> }, unknown];
}

export type Job = { [Kind in keyof Jobs]: Readonly<{ kind: Kind } & Jobs[Kind][0]> }[keyof Jobs];
export type JobResults = { [Kind in keyof Jobs]: Jobs[Kind][1] };

export type FromWorker =
  | { readonly kind: 'progress'; readonly progress: Progress }
  | { readonly kind: 'first answer'; readonly analysis: Analysis }
  | { readonly kind: 'done'; readonly result: unknown }
  | { readonly kind: 'refused'; readonly message: string }
  | { readonly kind: 'crashed'; readonly message: string; readonly stack?: string };
