// A sheet in, findings out.
import type { Plan } from '../fitting/choosing/plan';
import type { Scope } from '../fitting/choosing/plans';
import { isExported, type ColumnRole } from '../fitting/choosing/roles';
import { nameColumnOf } from '../fitting/columns/row-names';
import type { Fitted } from '../fitting/fitted/fitted';
import { readForFrame, type SavedFrame } from '../fitting/frame/read-for-frame';
import { atPosition, displayName } from '../table/columns/references';
import type { Sheet } from '../table/sheet';
import type { Check } from './findings';
import { placed } from './fixes';
import { columnsAt, contentsOf, ledgerOf, NO_CONTENTS, type Contents, type Ledger } from './ledger';
import { withProofs } from './proof';
import { weigh } from './weigh';
import type { Hearing, Modelling } from './witness';
import { WITNESSES } from './witnesses/list';

/** What each witness has learnt, by its name, and under `columns` how the columns are read. */
export type Learnt = Readonly<Record<string, unknown>> & { readonly columns?: Contents };

/** Each completes the name of a column that no witness looked at. */
const REASONS: Partial<Record<ColumnRole, string>> = {
  identifier: 'holds identifiers',
  text: 'holds names or free text',
  constant: 'does not vary',
  empty: 'is empty',
};

/** The witnesses learn from the columns in `scope`, and then testify about them. With none, the model alone is heard. */
export async function checkSheet(
  sheet: Sheet,
  scope: Scope | undefined,
  modelling: Modelling | undefined,
  runner: Hearing['runner'],
): Promise<{ check: Check; learnt: Learnt }> {
  const fits = new Map<SavedFrame, Fitted>();
  const remembering = modelling && {
    plan: modelling.plan,
    async fit(plan: Plan): Promise<Fitted> {
      const fitted = await modelling.fit(plan);
      fits.set(fitted.report, fitted);
      return fitted;
    },
  };
  const columns = scope && contentsOf(scope);
  const ledger = ledgerOf(sheet, columns ?? NO_CONTENTS, scope?.table ?? modelling?.plan.table);
  const lessons = await Promise.all(
    WITNESSES.map(async (witness) => [witness.name, await witness.learn?.(ledger, remembering)] as const),
  );
  const learnt = {
    ...Object.fromEntries(lessons.filter(([, lesson]) => lesson !== undefined)),
    ...(columns && { columns }),
  };
  const rowsFor: Hearing['rowsFor'] = (frame) => {
    const fitted = fits.get(frame);
    return fitted?.data
      ? { ...fitted, data: fitted.data }
      : readForFrame(sheet, frame, modelling?.plan.options.missing ?? 'use');
  };
  const reasonFor = (position: number): string => {
    const [surveyed, read] = [
      atPosition(scope?.columns ?? [], position),
      atPosition(scope?.table.columns ?? [], position),
    ];
    if (!surveyed) return scope?.isWhole ? 'lies beyond the columns that are read' : 'was not chosen';
    if (isExported(surveyed.name)) return 'was added by an export';
    return read?.isDate && read.defect
      ? 'has dates that could be either way round'
      : (REASONS[surveyed.role] ?? 'has too few values to go by');
  };
  const hearing = { runner, nameColumn: nameColumnOf(sheet.previews())?.reference, rowsFor };
  return { learnt, check: await hear(learnt, sheet, ledger, hearing, reasonFor) };
}

/** A witness that had to learn, and learnt nothing, is silent. A few edited rows are held to the `listingScore` of their file. */
export async function hear(
  learnt: Learnt,
  sheet: Sheet,
  ledger: Ledger,
  hearing: Omit<Hearing, 'written'>,
  reasonFor: (position: number) => string,
  listingScore?: number,
): Promise<Check> {
  const heard = WITNESSES.filter((witness) => !('learn' in witness) || learnt[witness.name] !== undefined);
  const written: Hearing['written'] = (rows) => sheet.written(rows);
  const testimonies = await Promise.all(
    heard.map(async (witness) => witness.testify(learnt[witness.name], ledger, { ...hearing, written })),
  );
  const { lines, lastLines } = ledger;
  const { doubts, scores, ...weighed } = weigh(
    new Map(heard.map(({ name }, index) => [name, testimonies[index]])),
    lines,
  );
  const least = listingScore ?? weighed.listingScore;
  const listed = doubts.filter(({ score }) => score >= least);
  const proved = withProofs(listed, testimonies, (positions) => columnsAt(positions, ledger, sheet));
  const findings = placed(proved, sheet, hearing.nameColumn);
  const checked = new Set(testimonies.flatMap((testimony) => testimony.checked));
  const unchecked = sheet.headings
    .filter(({ position }) => !checked.has(position))
    .map((heading) => ({ column: displayName(sheet.headings, heading), reason: reasonFor(heading.position) }));
  return {
    findings,
    unchecked,
    scores,
    lines,
    lastLines,
    columnCount: checked.size,
    quarries: heard.map(({ quarry }) => quarry),
    listingScore: least,
  };
}
