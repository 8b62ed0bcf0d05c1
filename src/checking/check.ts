// A sheet in, findings out.
import { groupBy } from '../common/arrays';
import type { Plan } from '../fitting/choosing/plan';
import type { ColumnRole } from '../fitting/choosing/roles';
import type { Fitted } from '../fitting/fitted/fitted';
import { readForFrame, type SavedFrame } from '../fitting/frame/read-for-frame';
import { displayName } from '../table/columns/references';
import type { Sheet } from '../table/sheet';
import type { Check } from './findings';
import { placed } from './fixes';
import { weigh } from './weigh';
import type { Hearing, Modelling } from './witness';
import { WITNESSES } from './witnesses/list';

/** What each witness has learnt, by its name. */
export type Learnt = Readonly<Record<string, unknown>>;

/** Each completes the name of a column that no witness looked at. */
const REASONS: Readonly<Record<ColumnRole, string>> = {
  measurement: 'was not chosen',
  category: 'holds categories',
  code: 'holds a few codes',
  spiked: 'is mostly one value',
  date: 'holds dates',
  place: 'holds places',
  direction: 'holds directions',
  identifier: 'holds identifiers',
  text: 'could not be read as numbers',
  constant: 'does not vary',
  empty: 'is empty',
};

/** The witnesses learn from the sheet, and then testify about it. */
export async function checkSheet(
  sheet: Sheet,
  modelling: Modelling,
  runner: Hearing['runner'],
): Promise<{ check: Check; learnt: Learnt }> {
  const fits = new Map<SavedFrame, Fitted>();
  const fit = async (plan: Plan): Promise<Fitted> => {
    const fitted = await modelling.fit(plan);
    fits.set(fitted.report, fitted);
    return fitted;
  };
  const { nameColumn, surveyed = [], leftOut, options } = modelling.plan;
  const lessons = WITNESSES.map(
    async (witness) => [witness.name, await witness.learn(sheet, { ...modelling, fit })] as const,
  );
  const learnt = Object.fromEntries(await Promise.all(lessons));
  const rowsFor: Hearing['rowsFor'] = (frame) => fits.get(frame) ?? readForFrame(sheet, frame, options.missing);
  const roles = new Map(surveyed.map(({ position, role }) => [position, role]));
  const reasonFor = (position: number): string =>
    leftOut.get(position) ?? REASONS[roles.get(position) ?? 'measurement'];
  return { learnt, check: await hear(learnt, sheet, { runner, nameColumn, rowsFor }, reasonFor) };
}

/** A witness that has learnt nothing is silent. A few edited rows are held to the `listingScore` of their file. */
export async function hear(
  learnt: Learnt,
  sheet: Sheet,
  hearing: Hearing,
  reasonFor: (position: number) => string,
  listingScore?: number,
): Promise<Check> {
  const heard = WITNESSES.filter(({ name }) => learnt[name] !== undefined);
  const testimonies = await Promise.all(
    heard.map(async (witness) => witness.testify(learnt[witness.name], sheet, hearing)),
  );
  const weighed = weigh(testimonies);
  const least = listingScore ?? weighed.listingScore;
  const doubts = testimonies
    .flatMap((testimony, index) => testimony.doubts.map((doubt) => ({ ...doubt, witness: heard[index].name })))
    .filter(({ score }) => score >= least)
    .sort((left, right) => right.score - left.score);
  // A cell is listed once: by the witness that has a fix for it, or else by the surest.
  const ofCell = groupBy(doubts, ({ line, positions }) => `${line}:${positions.at(0) ?? ''}`);
  const listed = [...ofCell.values()].map((same) => ({
    ...(same.find(({ corrections }) => corrections) ?? same[0]),
    score: same[0].score,
  }));
  const checked = new Set(testimonies.flatMap((testimony) => testimony.checked));
  const unchecked = sheet.headings
    .filter(({ position }) => !checked.has(position))
    .map((heading) => ({ column: displayName(sheet.headings, heading), reason: reasonFor(heading.position) }));
  return { ...weighed, listingScore: least, findings: placed(listed, sheet, hearing.nameColumn), unchecked };
}
