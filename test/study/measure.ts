// The paper's simulation study (section 7.1), with measurements of the labels, k and the intervals.
import { setImmediate } from 'node:timers/promises';
import { analyse } from '../../src/analysis/analyse';
import { sum, tabulate } from '../../src/common/arrays';
import type { Model } from '../../src/fitting/fitted/fit-report';
import { parseOptions } from '../../src/fitting/request/options';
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

/** One data set. Only at n = 400 is k chosen as well. */
async function replicate({ scenario, rows }: Cell, seed: number) {
  // A test runner has to be answered now and then.
  await setImmediate();
  const truth = paperGroups(scenario);
  const table = draw(truth, rows, seed);
  const { report, labellings } = await analyse(table.csv, {
    ...table.request,
    options: parseOptions({ k: rows === 400 ? '1-5' : '2' }),
  });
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
  const student = await analyse(table.csv, { ...table.request, options: parseOptions({ k: 2, families: 't' }) });
  return {
    gaussian: errors(report.models[gaussian]),
    contaminated: errors(report.models[contaminated]),
    t: errors(student.report.models[0]),
    flags: { contaminated: tally(labellings[contaminated]!.labels), t: tally(student.rows.labels) },
    beatsT: report.models[contaminated].bic! > student.report.models[0].bic!,
    k: report.models[report.shown].k,
  };
}

export async function measure(cell: Cell, replications: number) {
  const results: Awaited<ReturnType<typeof replicate>>[] = [];
  for (let seed = 1; seed <= replications; seed++) results.push(await replicate(cell, seed));
  const labelling = (family: 'contaminated' | 't') => {
    const total = (key: 'found' | 'real' | 'both') => sum(results.map(({ flags }) => flags[family][key]));
    return {
      falseFlags: (total('found') - total('both')) / replications,
      recall: total('both') / total('real'),
      precision: total('both') / total('found'),
    };
  };
  const accuracy = (family: 'gaussian' | 'contaminated' | 't') =>
    tabulate(2, (group) => {
      const [intercepts, slopes] = [[0], [1, 2]].map((terms) =>
        results.flatMap((result) => terms.flatMap((term) => result[family][group][term].map(({ error }) => error))),
      );
      return {
        bias: mean(intercepts),
        mse: mean(intercepts.map((error) => error ** 2)),
        slopeMse: mean(slopes.map((error) => error ** 2)),
      };
    });
  const slopes = results.flatMap(({ contaminated }) => contaminated.flatMap((group) => group.slice(1).flat()));
  return {
    gaussian: accuracy('gaussian'),
    contaminated: accuracy('contaminated'),
    ...labelling('contaminated'),
    t: { accuracy: accuracy('t'), ...labelling('t') },
    beatsT: mean(results.map(({ beatsT }) => Number(beatsT))),
    trueK: mean(results.map(({ k }) => Number(k === 2))),
    // An interval that is missing does not cover.
    coverage: mean(slopes.map(({ error, reach }) => Number(Math.abs(error) <= reach))),
  };
}
