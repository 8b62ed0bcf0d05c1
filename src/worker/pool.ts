// Spreads an analysis's tasks over threads. The table is in shared memory, so a task is cheap to send.
import { analyse, type Analysis, type Facilities } from '../analysis/analyse';
import type { AnalysisRunner, TaskInput, TaskName, TaskOutput } from '../analysis/tasks';
import { sum, tabulate } from '../common/arrays';
import type { Request } from '../fitting/request/request';
import type { TableInput } from '../table/open';
import { platform } from './platform';
import { Thread } from './thread';

export interface PoolSettings extends Omit<Facilities, 'runner'> {
  readonly script?: string;
  /** By default, as many as suit the machine and the file. With 1, the calling thread does the work. */
  readonly workers?: number;
  /** Cores that the default leaves to others. */
  readonly spareCores?: number;
}

/** The searches form two chains, so more threads than this would mostly wait. */
const MOST_WORKERS = 6;
/** A smaller file is fitted in less time than threads take to start and warm up. */
const SMALLEST_POOLED_FILE = 20_000;
/** The `check` of a smaller file ends before its threads are warm. Until then, compiling for each takes a second core. */
const SMALLEST_WARMING_FILE = 1e6;
const BYTES_PER_CELL = 6;

export async function analyseInPool(
  input: TableInput,
  request: Request,
  { script, workers, spareCores = 0, ...facilities }: PoolSettings,
): Promise<Analysis> {
  const size = workers ?? threadsFor(request, sizeOf(input), platform.cores() - spareCores);
  if (size <= 1 || !platform.mayPool()) return analyse(input, request, facilities);
  // The threads start while the file is being read.
  const pool = new Pool(script, size);
  try {
    return await analyse(input, request, { ...facilities, runner: pool });
  } finally {
    pool.close();
  }
}

export function threadsFor({ command }: Pick<Request, 'command'>, bytes: number, cores: number): number {
  if (bytes < SMALLEST_POOLED_FILE) return 1;
  const coresEach = command === 'check' && bytes < SMALLEST_WARMING_FILE ? 2 : 1;
  return Math.max(1, Math.min(Math.floor(cores / coresEach), MOST_WORKERS));
}

/** In bytes, as a file. */
function sizeOf(input: TableInput): number {
  if (typeof input === 'string' || input instanceof Uint8Array) return input.length;
  return BYTES_PER_CELL * sum(input.map(({ cells }) => cells.length));
}

class Pool implements AnalysisRunner {
  private readonly threads: readonly Thread[];
  private readonly idle: Thread[];
  private readonly waiting: ((thread: Thread) => void)[] = [];

  constructor(
    script: string | undefined,
    readonly width: number,
  ) {
    this.threads = tabulate(width, () => new Thread(script));
    this.idle = [...this.threads];
  }

  async run<Name extends TaskName>(name: Name, input: TaskInput<Name>): Promise<TaskOutput<Name>> {
    const thread = this.idle.pop() ?? (await new Promise<Thread>((resolve) => this.waiting.push(resolve)));
    try {
      return (await thread.run({ kind: 'task', name, input })) as TaskOutput<Name>;
    } finally {
      const next = this.waiting.shift();
      if (next) next(thread);
      else this.idle.push(thread);
    }
  }

  close(): void {
    for (const thread of this.threads) thread.stop();
  }
}
