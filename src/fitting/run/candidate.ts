import type { Flaw } from '../../model/kernel/likelihood';
import type { Criterion } from '../../model/mixture/criteria';
import type { Specification } from '../../model/mixture/specification';
import type { Fit } from '../../model/search/ascent';
import type { StartCounts } from '../../model/search/search-result';

/** One model's search, at whatever stage it has reached. */
export interface Candidate {
  readonly specification: Specification;
  readonly fit?: Fit;
  readonly flaw?: Flaw;
  readonly starts: StartCounts;
  /** It was given up, because it is too far behind to be chosen. */
  readonly abandoned: boolean;
  /** Its finish is under way. */
  readonly paused?: boolean;
  readonly resistantChanges: number;
  /** With standardised columns. The change of units is the same for every model. */
  readonly criteria?: Readonly<Record<Criterion, number>>;
}
