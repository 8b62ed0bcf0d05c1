// The paper's simulation study (section 7.1), with measurements of the labels, k and the intervals.
import { setImmediate } from 'node:timers/promises';
import { analyse } from '../../src/analysis/analyse';
import { sum, tabulate } from '../../src/common/arrays';
import type { Model } from '../../src/fitting/fitted/fit-report';
import { parseOptions, type OptionTexts } from '../../src/fitting/request/options';
import { LABELS } from '../../src/model/labels/labels';
import { halfWidth95 } from '../../src/model/maths/student';
import { draw, paperGroups } from '../support/scenarios';

export interface Cell {
  scenario: 'A' | 'B';
  rows: number;
}

/** The paper's intercept MSEs for its groups 1 and 2, each the mean over the two responses. */
export const PAPER = {
  A200: { gaussian: [0.365, 0.148], contaminated: [0.3655, 0.148] },
  A400: { gaussian: [0.177, 0.0735], contaminated: [0.177, 0.0735] },
  B200: { gaussian: [1.1625, 0.2585], contaminated: [0.2445, 0.0485] },
  B400: { gaussian: [0.7765, 0.1255], contaminated: [0.069, 0.018] },
};

const mean = (values: number[]) => sum(values) / values.length;

/** Of the whole analysis, the study reads only the fit. */
const fitOf = ({ csv, request }: ReturnType<typeof draw>, options: OptionTexts) =>
  analyse(
    csv,
    { ...request, options: parseOptions(options) },
    { wants: { errors: 'all', check: false, otherModels: true } },
  );

/** One data set. Only at n = 400 is k chosen as well. */
async function replicate({ scenario, rows }: Cell, seed: number) {
  // A test runner has to be answered now and then.
  await setImmediate();
  const truth = paperGroups(scenario);
  const table = draw(truth, rows, seed);
  const { report, labellings } = await fitOf(table, { k: rows === 400 ? '1-5' : '2' });
  const [gaussian, contaminated] = ['gaussian', 'contaminated'].map((family) =>
    report.models.findIndex((model) => model.family === family && model.k === 2),
  );

  // As in the paper, the lighter group is group 1.
  const errors = (model: Model) =>
    model.groups.toReversed().map(({ responses }, group) =>
      responses.coefficients.map((row, term) =>
        row.map((value, response) => ({
          error: value - truth[group].blocks[1].coefficients[term][response],
          reach: halfWidth95(responses.degreesOfFreedom) * (responses.standardErrors?.[term][response] ?? NaN),
        })),
      ),
    );
  const tally = (labels: Uint8Array) => {
    const flags = [...labels].map((label, row) => ({ found: label !== 0, real: table.labels[row] !== LABELS[0] }));
    return {
      found: flags.filter(({ found }) => found).length,
      real: flags.filter(({ real }) => real).length,
      both: flags.filter(({ found, real }) => found && real).length,
    };
  };
  const outcome = (model: Model, labels: Uint8Array) => ({
    errors: errors(model),
    flags: tally(labels),
    bic: model.bic!,
  });
  return {
    gaussian: outcome(report.models[gaussian], labellings[gaussian]!.labels),
    contaminated: outcome(report.models[contaminated], labellings[contaminated]!.labels),
    k: report.models[report.shown].k,
    /** It takes longer than the other two together. */
    async t() {
      await setImmediate();
      const student = await fitOf(table, { k: 2, families: 't' });
      return outcome(student.report.models[0], student.rows.labels);
    },
  };
}

type Outcome = Awaited<ReturnType<typeof replicate>>['gaussian'];

function labelling(outcomes: Outcome[]) {
  const total = (key: 'found' | 'real' | 'both') => sum(outcomes.map(({ flags }) => flags[key]));
  return {
    falseFlags: (total('found') - total('both')) / outcomes.length,
    recall: total('both') / total('real'),
    precision: total('both') / total('found'),
  };
}

function accuracy(outcomes: Outcome[]) {
  return tabulate(2, (group) => {
    const [intercepts, slopes] = [[0], [1, 2]].map((terms) =>
      outcomes.flatMap(({ errors }) => terms.flatMap((term) => errors[group][term].map(({ error }) => error))),
    );
    return {
      bias: mean(intercepts),
      mse: mean(intercepts.map((error) => error ** 2)),
      slopeMse: mean(slopes.map((error) => error ** 2)),
    };
  });
}

export async function measure(cell: Cell, replications: number) {
  const results: Awaited<ReturnType<typeof replicate>>[] = [];
  for (let seed = 1; seed <= replications; seed++) results.push(await replicate(cell, seed));
  const contaminated = results.map((result) => result.contaminated);
  const slopes = contaminated.flatMap(({ errors }) => errors.flatMap((group) => group.slice(1).flat()));
  return {
    gaussian: accuracy(results.map(({ gaussian }) => gaussian)),
    contaminated: accuracy(contaminated),
    ...labelling(contaminated),
    trueK: mean(results.map(({ k }) => Number(k === 2))),
    // An interval that is missing does not cover.
    coverage: mean(slopes.map(({ error, reach }) => Number(Math.abs(error) <= reach))),
    /** The t model on the same data sets. */
    async againstT() {
      const students: Outcome[] = [];
      for (const { t } of results) students.push(await t());
      return {
        t: { accuracy: accuracy(students), ...labelling(students) },
        beatsT: mean(students.map(({ bic }, index) => Number(contaminated[index].bic > bic))),
      };
    },
  };
}
