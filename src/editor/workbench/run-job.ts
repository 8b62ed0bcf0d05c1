import { join } from 'node:path';
import type { Job, JobResults } from '../../worker/jobs';
import { runInThread, type JobControls } from '../../worker/thread';

/** All reading, fitting and writing happens off the extension host's thread. */
export function runJob<J extends Job>(job: J, controls?: JobControls): Promise<JobResults[J['kind']]> {
  return runInThread(join(__dirname, 'worker.js'), job, controls);
}
