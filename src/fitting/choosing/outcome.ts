// A count, or a yes or no, as the response of a table whose user has named none.
import { wordsOf } from '../../common/words';
import { areAnswers, areSmallCounts } from '../../model/choice/distributions';
import { atPosition } from '../../table/columns/references';
import { saysYesOrNo, withAnswersAt } from '../columns/discrete';
import { freeColumns, namedLikeResult } from './choose-columns';
import type { Proposal } from './proposal';
import type { ColumnRecord } from './survey';

const OUTCOME_WORDS =
  /^(?:y|target|response|outcome|result|visits|claims|defects|faults|failures|events|accidents|incidents|complaints|died|survived|churn(?:ed)?|default(?:ed)?|success|passed|admitted|converted|purchased)$/;

/** One whose name says that it is a result, or else the last column, where no two measurements could make a line. */
export function outcomeIn(proposal: Proposal): { reference: string; reason: string } | undefined {
  const { table, surveyed = [], request, possibleSubject } = proposal;
  if (request.responses.length > 0 || request.options.yDistribution === 'gaussian') return undefined;
  const free = freeColumns(table, surveyed, { ...request, subject: request.subject ?? possibleSubject });
  const isOutcome = ({ position, isTime, isSetting, isDatePart, role }: ColumnRecord, isNamed: boolean): boolean => {
    const column = atPosition(withAnswersAt(table, position).columns, position);
    if (!column || column.defect || isTime || isSetting || isDatePart || role === 'identifier' || role === 'constant')
      return false;
    if (column.answers) return isNamed || saysYesOrNo(column.answers);
    return areAnswers(column.values) || (areSmallCounts(column.values) && (isNamed || column.values.includes(0)));
  };
  const named = free.findLast(
    (column) => OUTCOME_WORDS.test(wordsOf(column.name).at(-1) ?? '') && isOutcome(column, true),
  );
  const measurements = free.filter((column) => column.role === 'measurement' && column !== named);
  const isRivalled = namedLikeResult(measurements) !== undefined;
  if (named && !isRivalled) return { reference: named.reference, reason: 'its name suggests a result' };
  const last = free.at(-1);
  const others = measurements.filter((column) => column !== last).length + request.covariates.length;
  return last && others === 1 && !isRivalled && isOutcome(last, false)
    ? { reference: last.reference, reason: 'it is the last column' }
    : undefined;
}
