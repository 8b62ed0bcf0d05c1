/** `posterior` is the paper's rule: atypical when that is the more probable. `evidence` asks for more; see evidence.ts. */
export const LABEL_RULES = ['evidence', 'posterior'] as const;
export type LabelRule = (typeof LABEL_RULES)[number];
