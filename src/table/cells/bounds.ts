// A cell that gives only a limit, such as <0.5 for a reading too small to measure.
import { isNumeric } from './numbers';

export interface Bound {
  readonly isBelow: boolean;
  /** As text. */
  readonly limit: string;
}

export function splitBound(cell: string): Bound | undefined {
  const parts = /^\s*(?:([<≤])|[>≥])=?\s*(\d.*|\.\d.*)$/.exec(cell);
  return parts && isNumeric(parts[2]) ? { isBelow: parts[1] !== undefined, limit: parts[2] } : undefined;
}

/** By custom, half of a lower limit stands in for the reading. */
export function standIn({ isBelow }: Pick<Bound, 'isBelow'>, limit: number): number {
  return isBelow ? limit / 2 : limit;
}
