// What the witnesses have learnt, as a report holds it.
import type { Learnt } from '../../checking/check';
import { recallContents } from '../../checking/columns';
import { CELL_SCORE } from '../../checking/witnesses/cell-score';
import { WITNESSES } from '../../checking/witnesses/list';
import type { SavedModels } from '../../fitting/fitted/saved-models';
import { withoutSubjects } from '../../fitting/fitted/withhold';

/** Under its own name, an earlier release would judge by such a model without working out the subjects' effects. */
const BY_SUBJECT = `${CELL_SCORE.name} by subject`;

export function savedLearnt(learnt: Learnt): Learnt {
  const { [CELL_SCORE.name]: model, ...others } = learnt;
  const fit = model as SavedModels | undefined;
  return fit?.predictors?.some(({ isWithheld }) => isWithheld)
    ? { [BY_SUBJECT]: withoutSubjects(fit), ...others }
    : learnt;
}

/** Refuses what is damaged. */
export function recallLearnt({ [BY_SUBJECT]: bySubject, ...others }: Readonly<Record<string, unknown>>): Learnt {
  const saved = bySubject === undefined ? others : { [CELL_SCORE.name]: bySubject, ...others };
  const recalled = WITNESSES.flatMap((witness) =>
    witness.name in saved ? [[witness.name, witness.recall?.(saved[witness.name])] as const] : [],
  );
  return { ...Object.fromEntries(recalled), columns: 'columns' in saved ? recallContents(saved.columns) : undefined };
}
