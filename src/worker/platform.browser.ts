// Threads in a browser. VS Code lets an extension start a worker only from a Blob.
import type { Platform } from './platform-types';

/** The build puts it in: the whole worker for the library, and for the extension all but its script. */
declare const WORKER_CODE: string;

let script = '';
let address: string | undefined;

export const platform: Platform = {
  async loadWorker(read) {
    script = new TextDecoder().decode(await read());
  },
  cores: () => 1,
  mayPool: () => true,
  startWorker({ onMessage, onFailure }) {
    const worker = new Worker(
      (address ??= URL.createObjectURL(new Blob([WORKER_CODE, script], { type: 'text/javascript' }))),
    );
    worker.onmessage = ({ data }) => onMessage(data as never);
    worker.onmessageerror = () => onFailure(new Error("The worker's answer could not be read."));
    worker.onerror = ({ message }) => onFailure(new Error(message || 'The worker could not be started.'));
    // A browser does not say when a worker has ended.
    return { ended: Promise.resolve(), post: (message) => worker.postMessage(message), end: () => worker.terminate() };
  },
  giveWay: () => undefined,
  listenToParent: (onMessage) => addEventListener('message', ({ data }) => onMessage(data as never)),
  postToParent: (message, moved) => postMessage(message, moved),
};
