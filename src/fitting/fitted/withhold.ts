// A fit as it may be saved when nobody sees it: all that scoring needs, and nothing of any subject.
import { sum } from '../../common/arrays';
import { termsOf } from '../frame/frame';
import type { GroupReport } from './fit-report';
import { readModels, type SavedModels } from './saved-models';

/** Each group's line becomes that of the average subject. */
export function withoutSubjects(fit: SavedModels): SavedModels {
  const { predictors = [], covariates } = fit;
  const withheld = predictors.filter(({ isWithheld }) => isWithheld);
  const isGone = termsOf(fit).map((term) => withheld.some(({ terms }) => terms.includes(term)));
  const centres = termsOf(fit).map(({ centre }) => centre);
  const averaged = ({ name, weight, covariates: block, responses }: GroupReport): GroupReport => {
    const [intercepts, ...slopes] = responses.coefficients;
    const ofTerms = slopes.slice(covariates.length);
    const atAverage = (intercept: number, target: number): number =>
      intercept + sum(ofTerms.map((row, term) => (isGone[term] ? row[target] * centres[term] : 0)));
    const kept = slopes.filter((_, row) => !isGone[row - covariates.length]);
    const coefficients = intercepts ? [intercepts.map(atAverage), ...kept] : [];
    return { name, weight, covariates: block, responses: { ...responses, coefficients, standardErrors: null } };
  };
  // Reading it back drops the notes, which may quote a level.
  const saved = readModels(fit);
  return {
    ...saved,
    predictors: predictors.filter(({ isWithheld }) => !isWithheld),
    subjects: withheld.map(({ name, reference, terms }) => ({ name, reference, count: terms.length + 1 })),
    models: saved.models.map((model) => ({ ...model, groups: model.groups.map(averaged) })),
  };
}
