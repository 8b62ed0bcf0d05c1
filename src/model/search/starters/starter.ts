// A starter proposes points from which to run ECM. Each is a function, and a line in list.ts.
import type { Category, Dataset } from '../../data/dataset';
import type { Likelihood, Update } from '../../kernel/likelihood';
import type { Random } from '../../maths/random';
import type { Specification } from '../../mixture/specification';
import type { Solution } from '../solution';

/** It gives parameters under any covariance structure. Most do so from a partition of the rows, by `startFromGroups`. */
export type Start = (likelihood: Likelihood) => Update;

/** The solutions near the one that is sought. A starter that lacks the one that it needs proposes nothing. */
export interface Neighbours {
  /** Of the same family, with one group fewer. */
  readonly smaller?: Solution;
  /** With more components, which its `joining` makes into as many groups as are sought. */
  readonly larger?: Solution;
  /** With as many groups, of another family or structure. */
  readonly siblings?: readonly Solution[];
  /** The best so far, during the local search. */
  readonly leader?: Solution;
}

export interface StartContext extends Neighbours {
  /** The rows that are searched. */
  readonly data: Dataset;
  readonly specification: Specification;
  /** The table's categories, as a level for each of those rows. */
  readonly categories: readonly Category[];
  /** How many seeded starts the model may have, of which each starter takes a share. It may be 0. */
  readonly randomStarts: number;
  readonly random: Random;
}

export type Starter = (context: StartContext) => Start[];
