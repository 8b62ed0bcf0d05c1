// Threads in Node. A browser build takes platform.browser.ts instead.
import { readFileSync } from 'node:fs';
import { availableParallelism, constants, setPriority } from 'node:os';
import { join } from 'node:path';
import { parentPort, Worker } from 'node:worker_threads';
import type { Platform } from './platform-types';

export const platform: Platform = {
  loadWorker: () => Promise.resolve(),
  cores: availableParallelism,
  mayPool: () => !hasAddressLimit(),
  // The worker's script lies beside every bundle.
  startWorker({ onMessage, onFailure }, script = join(__dirname, 'worker.js')) {
    // The caller's own flags, such as --input-type, would be wrong for the script.
    const worker = new Worker(script, { execArgv: [] });
    worker.on('message', (message) => onMessage(message as never));
    worker.on('messageerror', onFailure).on('error', onFailure);
    const ended = new Promise<void>((resolve) => worker.once('exit', () => resolve()));
    worker.on('exit', (code) => onFailure(new Error(`The worker stopped unexpectedly, with exit code ${code}.`)));
    return { ended, post: (message) => worker.postMessage(message), end: () => void worker.terminate() };
  },
  giveWay() {
    // On Linux a priority is a thread's own, and passes to those that it starts. Elsewhere it is the whole process's.
    if (process.platform !== 'linux' || !parentPort) return;
    try {
      setPriority(constants.priority.PRIORITY_BELOW_NORMAL);
    } catch {
      // It is lower than that already, or may not be changed.
    }
  },
  listenToParent: (onMessage) => void parentPort?.on('message', (message) => onMessage(message as never)),
  postToParent: (message, moved) => parentPort?.postMessage(message, moved),
};

/** A thread that cannot reserve its addresses aborts the whole process, past any handler. Only Linux enforces such a limit. */
function hasAddressLimit(): boolean {
  try {
    return /^Max address space +\d/m.test(readFileSync('/proc/self/limits', 'utf8'));
  } catch {
    return false;
  }
}
