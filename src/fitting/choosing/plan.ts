// A plan leaves nothing open. Nothing that follows it asks how it was made.
import type { Transformation } from '../../model/data/transforms';
import type { Curvature } from './curvature';
import type { Manner } from './presets';
import type { Proposal } from './proposal';
import type { UsableColumns } from './usable-columns';

/** Its request repeats this very fit. */
export interface Plan extends UsableColumns, Manner, Pick<Proposal, 'nameColumn' | 'surveyed' | 'subjects'> {
  /** Per covariate and response. */
  readonly transformations: readonly Transformation[];
  readonly curvature: Curvature;
  /** By position, why a column that was proposed is not fitted after all. */
  readonly leftOut: ReadonlyMap<number, string>;
  /** What was chosen, allowed for and left out, in a line each. */
  readonly account: readonly string[];
}
