// All that a file's fit needs from outside. VS Code gives it in the editor, and a fake document in the tests.
import type { AcceptedRow } from '../../checking/accepted';
import type { OptionTexts } from '../../fitting/request/options';
import type { Job, JobResults } from '../../worker/jobs';
import type { JobControls } from '../../worker/thread';
import type { Snapshot } from './snapshot';

export type RunJob = <Kind extends Job>(job: Kind, controls?: JobControls) => Promise<JobResults[Kind['kind']]>;

export interface Host {
  readonly run: RunJob;
  readonly snapshot: (encodingIsChosen: boolean) => Promise<Snapshot>;
  readonly hasChangedOnDisk: (snapshot: Snapshot) => Promise<boolean>;
  /** `address` is a saved report's URI. */
  readonly readReport: (address: string) => Promise<Uint8Array>;
  readonly settings: () => OptionTexts;
  readonly accepted: () => Promise<AcceptedRow[]>;
  readonly describeFailure: (error: unknown) => string;
  /** Settles once someone who is typing would have pressed the next key. */
  readonly typingPause: () => Promise<void>;
  readonly onChange: () => void;
  /** A running fit has got further. That is no change, because nothing in the file need be drawn again. */
  readonly onProgress: () => void;
}
