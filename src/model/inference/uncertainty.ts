// Decides how much work a model's standard errors are worth. They take a pass per parameter.
import { spread, sum } from '../../common/arrays';
import { rowsOfSubjects, selectRows, type Dataset } from '../data/dataset';
import { FEWEST_SUBJECTS } from '../data/sample';
import type { Scaling } from '../data/scaling';
import { Likelihood } from '../kernel/likelihood';
import { groupingOf } from '../kernel/posteriors';
import type { Threshold } from '../labels/flags';
import type { Rows } from '../maths/matrices';
import { randomIndices, seededRandom } from '../maths/random';
import { weightsOf, type Parameters } from '../mixture/parameters';
import { parameterCount, type Specification } from '../mixture/specification';
import type { Solution } from '../search/solution';
import { smallSampleCorrections } from './degrees-of-freedom';
import { sumOfParts, type Information, type Part } from './information';
import { informationOf, standardErrors, type InformationRequest } from './standard-errors';

export interface CoefficientErrors {
  /** In the file's units. A slope that is held at 0 has an error of 0. */
  readonly standardErrors: Rows;
  readonly degreesOfFreedom?: number;
}

export interface Uncertainty {
  /** Per group. */
  readonly errors?: readonly CoefficientErrors[];
  readonly information: 'exact' | 'sampled' | 'singular' | 'too large';
}

export interface UncertaintyRequest {
  /** With the fit's restraints. */
  readonly specification: Specification;
  readonly fit: Pick<Solution, 'parameters' | 'converged'>;
  /** The rows that were fitted. */
  readonly data: Dataset;
  readonly thresholds: readonly Threshold[][];
  readonly scalings: readonly Scaling[];
  /** It is the best model, or the one that the labels come from. */
  readonly leads: boolean;
}

/** The information is that of all the rows if it takes no more multiplications than this, and else of a sample. */
const WORK = { leader: 3e10, other: 5e7 };
const FEWEST_ROWS = 4000;
const MOST_PARAMETERS = 1500;
/** In rows times groups. */
const LEAST_SHARED_WORK = 250_000;
/** With fewer rows in doubt than this share of the smallest group, doubt about the covariates' parameters moves no error by 1%. */
const NEGLIGIBLE_DOUBT = 1e-2;

/** Whether its passes take so long that threads should share them. */
export function isWorthSharing({ specification, data, leads }: UncertaintyRequest): boolean {
  return leads && data.rows * specification.k >= LEAST_SHARED_WORK;
}

/** Undefined for a model that is too large. */
export function informationPart(request: UncertaintyRequest & { readonly part: Part }): Information | undefined {
  const measuring = measuringOf(request, request.leads);
  return measuring && informationOf(measuring, request.part);
}

/** `parts` are all of `informationPart`'s, if the passes were shared. */
export function uncertaintyOf(request: UncertaintyRequest & { readonly parts?: readonly Information[] }): Uncertainty {
  const { specification, data, fit, leads, parts = [] } = request;
  const corrections = smallSampleCorrections(new Likelihood(specification, data), fit.parameters);
  const found = (isThorough: boolean): Uncertainty => {
    const measuring = measuringOf(request, isThorough);
    if (!measuring) return { information: 'too large' };
    const errors = standardErrors(measuring, parts.length > 0 ? sumOfParts(parts) : undefined)?.map((rows, group) => {
      const { degreesOfFreedom, factor } = corrections[group];
      return { standardErrors: rows.map((row) => row.map((error) => factor * error)), degreesOfFreedom };
    });
    return { errors, information: !errors ? 'singular' : measuring.likelihood.data === data ? 'exact' : 'sampled' };
  };
  const first = found(leads);
  // A sample can miss the very rows that determine a parameter.
  return first.information !== 'singular' || leads || !fit.converged || data.rows <= FEWEST_ROWS ? first : found(true);
}

/** Which rows and parameters the information is measured on. Undefined for a model that is too large. */
function measuringOf(
  { specification, data, fit, thresholds, scalings }: UncertaintyRequest,
  isThorough: boolean,
): InformationRequest | undefined {
  const likelihood = new Likelihood(specification, data);
  const holdsCovariates = areApart(likelihood, fit.parameters);
  const sides = specification.sides.filter(({ role }) => !holdsCovariates || role === 'responses');
  const count = parameterCount({ ...specification, sides });
  if (count > MOST_PARAMETERS) return undefined;
  const work = isThorough ? WORK.leader : WORK.other;
  const rows = Math.max(FEWEST_ROWS, Math.floor(work / (count * specification.k * (data.columns + 1) ** 2)));
  const sample = rows < data.rows && selectRows(data, drawnRows(data, rows));
  return {
    likelihood: sample ? new Likelihood(specification, sample) : likelihood,
    totalRows: data.rows,
    parameters: fit.parameters,
    scalings,
    holdsCovariates,
    isEvident: (group, side) => thresholds[group][side].paysForItself,
  };
}

/** The two blocks of a group bear on each other only through rows whose group is in doubt, and through gaps. */
function areApart(likelihood: Likelihood, parameters: Parameters): boolean {
  const { specification, data } = likelihood;
  if (data.hasGaps) return false;
  const doubt = data.rows - sum(groupingOf(likelihood, parameters).membership);
  return doubt < NEGLIGIBLE_DOUBT * data.rows * Math.min(...weightsOf(specification, parameters));
}

/** Subjects are taken whole. */
function drawnRows(data: Dataset, rows: number): number[] {
  if (data.subjects === 0) return randomIndices(seededRandom(0), data.rows, rows);
  const count = Math.max(FEWEST_SUBJECTS, (rows * data.subjects) / data.rows);
  return spread(rowsOfSubjects(data), count).flat();
}
