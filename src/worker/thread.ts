// A worker thread, seen from outside. Every job ends: with a result, a refusal, or an error.
import type { Analysis } from '../analysis/analyse';
import { InputError } from '../common/input-error';
import type { Progress } from '../fitting/fit-plan';
import type { FromWorker, Job, JobResults } from './jobs';
import { platform } from './platform';
import type { WorkerHandle } from './platform-types';

export interface JobControls {
  readonly onProgress?: (progress: Progress) => void;
  readonly onFirstAnswer?: (analysis: Analysis) => void;
  readonly signal?: AbortSignal;
}

interface Pending extends JobControls {
  readonly resolve: (result: never) => void;
  readonly reject: (error: Error) => void;
}

/** Runs one job at a time. */
export class Thread {
  /** Settles once the thread has ended. */
  readonly ended: Promise<void>;
  private readonly worker: WorkerHandle;
  private pending: Pending | undefined;
  private death: Error | undefined;

  constructor(script?: string) {
    const onMessage = (message: FromWorker): void => {
      try {
        this.receive(message);
      } catch (error) {
        this.stop(error as Error);
      }
    };
    this.worker = platform.startWorker({ onMessage, onFailure: (error) => this.stop(error) }, script);
    this.ended = this.worker.ended;
  }

  run<J extends Job>(job: J, listeners?: Omit<JobControls, 'signal'>): Promise<JobResults[J['kind']]> {
    return new Promise((resolve, reject) => {
      if (this.death) throw this.death;
      this.pending = { ...listeners, resolve, reject };
      this.worker.post(job);
    });
  }

  /** Ends the thread at once, and any threads that it started. Its job fails with `reason`. */
  stop(reason: Error = new Error('The worker was stopped.')): void {
    this.death ??= reason;
    this.takePending()?.reject(this.death);
    this.worker.end();
  }

  private receive(message: FromWorker): void {
    if (message.kind === 'progress') this.pending?.onProgress?.(message.progress);
    else if (message.kind === 'first answer') this.pending?.onFirstAnswer?.(message.analysis);
    else if (message.kind === 'done') this.takePending()?.resolve(message.result as never);
    else if (message.kind === 'refused') this.takePending()?.reject(new InputError(message.message));
    else this.takePending()?.reject(Object.assign(new Error(message.message), { stack: message.stack }));
  }

  private takePending(): Pending | undefined {
    const { pending } = this;
    this.pending = undefined;
    return pending;
  }
}

/** Runs a job in a thread of its own, which is gone afterwards. */
export async function runJob<J extends Job>(
  job: J,
  { signal, ...listeners }: JobControls = {},
  script?: string,
): Promise<JobResults[J['kind']]> {
  signal?.throwIfAborted();
  const thread = new Thread(script);
  const stop = (): void => thread.stop(signal?.reason as Error | undefined);
  signal?.addEventListener('abort', stop);
  try {
    return await thread.run(job, listeners);
  } finally {
    signal?.removeEventListener('abort', stop);
    stop();
    await thread.ended;
  }
}
