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
import { columnsAt, contentsOf, columnSetOf, NO_CONTENTS, type Contents, type ColumnSet } from './columns';
import { withProofs } from './proof';
import { weigh } from './weigh';
import type { CheckContext, Modelling } from './witness';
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

/** The witnesses learn from the columns in `scope`, and then check them. With none, the model alone checks. */
export async function checkSheet(
  sheet: Sheet,
  scope: Scope | undefined,
  modelling: Modelling | undefined,
  runner: CheckContext['runner'],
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
  const columnSet = columnSetOf(sheet, columns ?? NO_CONTENTS, scope ?? modelling?.plan);
  const lessons = await Promise.all(
    WITNESSES.map(async (witness) => [witness.name, await witness.learn?.(columnSet, remembering)] as const),
  );
  const applying = lessons.filter(([, lesson]) => (Array.isArray(lesson) ? lesson.length > 0 : lesson !== undefined));
  const learnt = { ...Object.fromEntries(applying), ...(columns && { columns }) };
  const rowsFor: CheckContext['rowsFor'] = (frame) => {
    const fitted = fits.get(frame);
    return fitted?.data
      ? { ...fitted, data: fitted.data }
      : readForFrame(sheet, frame, modelling?.plan.options.missing ?? 'use');
  };
  const reasonFor = (position: number): string => {
    const surveyed = atPosition(scope?.columns ?? [], position);
    const read = atPosition(scope?.table.columns ?? [], position);
    if (!surveyed) return scope?.isWhole ? 'lies beyond the columns that are read' : 'was not chosen';
    if (isExported(surveyed.name)) return 'was added by an export';
    return read?.isDate && read.defect
      ? 'has dates that could be either way round'
      : (REASONS[surveyed.role] ?? 'has too few values to go by');
  };
  const context = { runner, nameColumn: nameColumnOf(sheet.previews())?.reference, rowsFor };
  return { learnt, check: await runWitnesses(learnt, sheet, columnSet, context, reasonFor) };
}

/** A witness that had to learn, and learnt nothing, is silent. */
export async function runWitnesses(
  learnt: Learnt,
  sheet: Sheet,
  columnSet: ColumnSet,
  { nameColumn, ...context }: Omit<CheckContext, 'sheet'> & { readonly nameColumn?: string },
  reasonFor: (position: number) => string,
): Promise<Check> {
  const active = WITNESSES.filter((witness) => !('learn' in witness) || learnt[witness.name] !== undefined);
  const results = await Promise.all(
    active.map(async (witness) => witness.check(learnt[witness.name], columnSet, { ...context, sheet })),
  );
  const { lines, lastLines } = columnSet;
  const { findings: listed, scores } = weigh(new Map(active.map(({ name }, index) => [name, results[index]])), lines);
  const proved = withProofs(listed, results, (positions) => columnsAt(positions, columnSet, sheet));
  const findings = placed(proved, sheet, nameColumn);
  const checked = new Set(results.flatMap((result) => result.checked));
  const unchecked = sheet.headings
    .filter(({ position }) => !checked.has(position))
    .map((heading) => ({ column: displayName(sheet.headings, heading), reason: reasonFor(heading.position) }));
  const descriptions = [...new Set(active.map(({ description }) => description))];
  return { findings, unchecked, scores, lines, lastLines, columnCount: checked.size, descriptions };
}
