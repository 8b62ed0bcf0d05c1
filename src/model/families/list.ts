import { CONTAMINATED } from './contaminated';
import type { Family } from './family';
import { GAUSSIAN, TRIMMED } from './gaussian';
import { LAPLACE } from './laplace';
import { STUDENT } from './student';

/** A family comes after the one that is nested in it. Its place seeds its search, so a new one goes last. */
export const FAMILIES = [GAUSSIAN, CONTAMINATED, STUDENT, LAPLACE] as const;

export type FamilyName = (typeof FAMILIES)[number]['name'];

export const FAMILY_NAMES: readonly FamilyName[] = FAMILIES.map(({ name }) => name);

/** The family of a specification or a reported model. Those cross threads and files, so they hold only its name. */
export function familyOf({
  family,
  trim,
}: {
  readonly family: FamilyName;
  readonly trim?: number;
}): Family<FamilyName> {
  return trim ? TRIMMED : FAMILIES[FAMILY_NAMES.indexOf(family)];
}
