// A component that only gathers the atypical rows of others.
import { sum } from '../../common/arrays';
import { dot, minus, scatterOf, type Column } from '../maths/weighted';
import type { Pair } from './axes';
import { distanceAlong, LEAST_DISTANCE } from './distance';
import type { Component, Members } from './members';

/** One whose rows are its own with a lower probability, on average, is only a ripple among the others' strays. */
const LEAST_CERTAINTY = 0.6;
/** A cloud has at most this share of the rows, and this many times the scatter of the line that it lies around. */
const CLOUD = { share: 0.25, width: 5 };

/** Whether either is such a one. `covariates` is the pair's axis. */
export function hasStrays(members: Members, pair: Pair, covariates: Column): boolean {
  if (pair.some(({ membership }) => dot(membership, membership) < LEAST_CERTAINTY * sum(membership))) return true;
  const [lighter, heavier] = pair.toSorted((one, other) => sum(one.membership) - sum(other.membership));
  return distanceAlong(covariates, pair) < LEAST_DISTANCE && isCloud(members, lighter, heavier);
}

/** A cloud has no line of its own to speak of. */
function isCloud({ columns, responses }: Members, component: Component, host: Component): boolean {
  if (responses.length === 0 || sum(component.membership) > CLOUD.share * component.membership.length) return false;
  return responses.every((column, response) => {
    const [own, hosts] = [component, host].map(({ fitted, core }) =>
      scatterOf(minus(columns[column], fitted[response]), core),
    );
    return own > scatterOf(component.fitted[response], component.core) && own > CLOUD.width * hosts;
  });
}
