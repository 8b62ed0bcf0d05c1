import { join } from 'node:path';
import type { Job, JobResults } from './jobs';
import { runInThread, type JobControls } from './thread';

/** Reads, fits or writes off the calling thread. The worker's script lies beside every bundle. */
export function runJob<J extends Job>(job: J, controls?: JobControls): Promise<JobResults[J['kind']]> {
  return runInThread(join(__dirname, 'worker.js'), job, controls);
}
