// Keeps the panel's page supplied with one file's state and result.
import { toChunks, type Chunk } from '../../common/chunks';
import type { ToPanel } from '../../protocol';
import type { FileFit } from '../state/file-fit';
import type { Result } from '../state/result';
import { outcomeMessage, sketchMessage } from './outcome-messages';
import { stateOf } from './panel-state';

/** The window would take in the whole result before it drew the sketch. */
const SKETCH_LEAD_MS = 1000;

/** One is made each time that a page is ready to listen. */
export class PanelFeed {
  private sent: { file?: string; result?: Result } = {};
  private wantsDistances = false;
  /** Settles when all that was posted has gone. It keeps the messages in order. */
  private outbox: Promise<void> = Promise.resolve();

  constructor(private readonly deliver: (chunk: Chunk) => void) {}

  /** Sends the page whatever it does not have yet. */
  synchronise(fit: FileFit | undefined): void {
    const [{ sent }, result, file] = [this, fit?.result, fit && stateOf(fit)];
    const serialised = JSON.stringify(file ?? null);
    const sketch = result && !sent.result && sketchMessage(result);
    if (sketch) {
      this.post(sketch);
      this.post({ kind: 'file', file });
      this.outbox = this.outbox.then(() => pause(SKETCH_LEAD_MS));
    }
    if (result !== sent.result) this.post(outcomeMessage(result, sent.result, this.wantsDistances));
    if (serialised !== sent.file) this.post({ kind: 'file', file });
    this.sent = { file: serialised, result };
  }

  sendDistances(): void {
    const { result } = this.sent;
    if (!this.wantsDistances) this.post(outcomeMessage(result, result, true));
    this.wantsDistances = true;
  }

  sendProgress({ activity }: FileFit): void {
    this.post({ kind: 'activity', activity });
    this.sent.file = undefined;
  }

  post(message: ToPanel): void {
    const send = async (): Promise<void> => {
      for (const chunk of toChunks(message)) {
        // Copying a piece takes a turn of its own. Waiting for each to arrive would cost a round trip to a busy window.
        if (chunk.kind === 'piece') await pause(0);
        this.deliver(chunk);
      }
    };
    // One message that fails must not hold back the rest.
    this.outbox = this.outbox.then(send).catch(console.error);
  }
}

function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}
