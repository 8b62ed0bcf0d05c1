// A column's role and transform, as the picks and the form show them.
import type { ColumnRole } from '../../fitting/choosing/roles';
import type { Transform } from '../../model/data/transforms';

export const TRANSFORM_NAMES: Readonly<Record<Transform, string>> = {
  none: 'as it is',
  sqrt: 'square root',
  log: 'log',
};

/** "measurement, log" */
export function describeRole(role: ColumnRole, transform: Transform = 'none'): string {
  const name = role === 'spiked' ? 'mostly one value' : role;
  return transform === 'none' ? name : `${name}, ${TRANSFORM_NAMES[transform]}`;
}
