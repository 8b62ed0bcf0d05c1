// The four labels, and what a model says about each row.

/** A label's index has bit 0 set for an unusual response, and bit 1 for unusual covariates. */
export const LABELS = ['typical', 'outlier', 'good leverage', 'bad leverage'] as const;
export type Label = (typeof LABELS)[number];
export const OUTLYING = 0b01;
export const LEVERAGE = 0b10;

/** `posterior` is the paper's rule: atypical when that is the more probable. `evidence` asks for more; see evidence.ts. */
export const LABEL_RULES = ['evidence', 'posterior'] as const;
export type LabelRule = (typeof LABEL_RULES)[number];

/** Each row's 0-based group, and its index in LABELS. */
export interface Labelling {
  readonly groups: Int8Array;
  readonly labels: Uint8Array;
}

/** What one model says about each row. */
export interface RowResults extends Labelling {
  readonly groupProbability: Float32Array;
  readonly outlierProbability: Float32Array;
  readonly leverageProbability: Float32Array;
  /** Mahalanobis distances in the row's group, in standard deviations of its typical rows. */
  readonly residualDistance: Float32Array;
  readonly covariateDistance: Float32Array;
  readonly unanswered?: Unanswered;
}

/** The rows that lack a response, in order, and per group the probability of each. */
export interface Unanswered {
  readonly rows: Int32Array;
  readonly groupProbabilities: readonly Float64Array[];
}

/** The groups and the labels alone. The other arrays are empty. */
export function withoutDistances({ groups, labels }: Labelling): RowResults {
  const none = new Float32Array();
  const probabilities = { groupProbability: none, outlierProbability: none, leverageProbability: none };
  return { groups, labels, ...probabilities, residualDistance: none, covariateDistance: none };
}

export function lacksDistances({ labels, residualDistance }: RowResults): boolean {
  return residualDistance.length < labels.length;
}

export function countLabels(labels: Uint8Array): Record<Label, number> {
  const counts = new Uint32Array(LABELS.length);
  for (let row = 0; row < labels.length; row++) counts[labels[row]]++;
  return Object.fromEntries(LABELS.map((label, index) => [label, counts[index]])) as Record<Label, number>;
}

export function countGroups(groups: Int8Array, k: number): number[] {
  const counts = new Int32Array(k);
  for (const group of groups) counts[group]++;
  return [...counts];
}
