// The ways in which a side's covariances can be restricted.

/**
 * mclust's names for Celeux and Govaert's structures. The letters are for volume, shape and orientation:
 * E is equal in all groups, V varies, and I is that of the identity.
 */
export const EIGEN_STRUCTURES = [
  'EII',
  'VII',
  'EEI',
  'VEI',
  'EVI',
  'VVI',
  'EEE',
  'VEE',
  'EVE',
  'VVE',
  'EEV',
  'VEV',
  'EVV',
  'VVV',
] as const;
export type EigenStructure = (typeof EIGEN_STRUCTURES)[number];

/** With `factors:Q`, each group has Q factors of its own. */
export type Structure = EigenStructure | `factors:${number}`;

/** These have a closed form, and do not depend on the columns' units. */
export const BASIC_STRUCTURES: readonly Structure[] = ['VVV', 'VVI', 'EEE', 'EEI'];

export function parseStructure(text: string): Structure | undefined {
  const factors = /^factors:([1-9]\d?)$/i.exec(text)?.[1];
  return factors ? `factors:${Number(factors)}` : EIGEN_STRUCTURES.find((name) => name === text.toUpperCase());
}

/** 0 for a structure that has none. */
export function factorsOf(structure: Structure): number {
  return Number(structure.split(':').at(1) ?? 0);
}

/** With more, there would be more parameters than a full covariance has (Ledermann's bound). */
export function mostFactors(columns: number): number {
  return Math.floor((2 * columns + 1 - Math.sqrt(8 * columns + 1)) / 2);
}

/** The free parameters of k covariances of this many columns. */
export function covarianceParameters(structure: Structure, k: number, columns: number): number {
  const factors = factorsOf(structure);
  if (factors > 0) return k * (columns * (factors + 1) - (factors * (factors - 1)) / 2);
  const copies = (letter: string): number => (letter === 'V' ? k : Number(letter === 'E'));
  return (
    copies(structure[0]) + copies(structure[1]) * (columns - 1) + (copies(structure[2]) * columns * (columns - 1)) / 2
  );
}

/** The rows that a group needs for its covariance alone, lest it be singular. */
export function covarianceRows(structure: Structure, columns: number): number {
  if (factorsOf(structure) > 0) return factorsOf(structure) + 1;
  if (!structure.includes('V') || (columns === 1 && structure.startsWith('E'))) return 0;
  return structure.endsWith('I') || structure === 'VEE' ? 1 : columns;
}
