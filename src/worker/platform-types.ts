// What the threads need of Node or of a browser.

export interface WorkerHandle {
  /** Settles once the thread has ended. */
  readonly ended: Promise<void>;
  post(message: unknown): void;
  end(): void;
}

export interface WorkerListeners {
  readonly onMessage: (message: never) => void;
  readonly onFailure: (error: Error) => void;
}

export interface Platform {
  /** Comes first in an extension, which has to read the worker's script itself where a path will not do. */
  loadWorker(read: () => PromiseLike<Uint8Array>): Promise<void>;
  /** How many threads can share a table. */
  cores(): number;
  /** False where further threads could end the process. */
  mayPool(): boolean;
  /** By default the worker runs main.ts. */
  startWorker(listeners: WorkerListeners, script?: string): WorkerHandle;
  /** These three are for the inside of a worker. Where it can, the first lets other threads have a core before this one. */
  giveWay(): void;
  listenToParent(onMessage: (message: never) => void): void;
  postToParent(message: unknown, moved: ArrayBuffer[]): void;
}
