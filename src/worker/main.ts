// The entry point of a worker thread.
import { InputError } from '../common/input-error';
import type { FromWorker, Job } from './jobs';
import { perform } from './perform';
import { platform } from './platform';

/** Large arrays are moved, not copied, so that receiving a result does not hold up the extension host. */
function movableBuffers(value: unknown, found: Set<ArrayBuffer> = new Set()): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) {
    if (value.buffer instanceof ArrayBuffer) found.add(value.buffer);
  } else if (typeof value === 'object' && value !== null) {
    for (const part of Object.values(value)) movableBuffers(part, found);
  }
  return found;
}

function send(message: FromWorker): void {
  platform.postToParent(message, [...movableBuffers(message)]);
}

async function answer(job: Job): Promise<void> {
  try {
    send({ kind: 'done', result: await perform(job, send) });
  } catch (error) {
    if (error instanceof InputError) send({ kind: 'refused', message: error.message });
    else if (error instanceof Error) send({ kind: 'crashed', message: error.message, stack: error.stack });
    else send({ kind: 'crashed', message: String(error) });
  }
}

platform.listenToParent((job: Job) => void answer(job));
