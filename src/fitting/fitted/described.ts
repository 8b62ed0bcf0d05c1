// What is said of a model's groups once their rows are known.
import { isTransformed } from '../../model/data/transforms';
import type { Labelling } from '../../model/labels/labels';
import type { FramedRows } from '../frame/framed-rows';
import type { Exclusions } from '../run/exclusions';
import type { GroupReport, Model } from './fit-report';
import { constantsOf, groupLinesOf, smearingOf } from './group-lines';
import { describeGroups, matchingLevels } from './group-words';
import { lineColumnsOf } from './line-columns';
import { plottedColumns } from './plotted-columns';

export function described(
  framed: FramedRows,
  groups: readonly GroupReport[],
  labelling: Labelling,
  exclusions: Exclusions,
): Pick<Model, 'groups' | 'plotted'> {
  const { frame, labelledTable: table, known } = framed;
  const [columns, scales] = [lineColumnsOf(frame, table), frame.columns.slice(frame.covariates.length)];
  const levels = known ? [] : matchingLevels(framed, labelling, groups.length);
  const lines = groupLinesOf(frame, columns, groups, labelling).map((line, group) => {
    const isFitted = (row: number): boolean => labelling.groups[row] === group && !exclusions.has(row);
    const smearing = scales.some(isTransformed) ? smearingOf(frame, columns, line.report, isFitted) : undefined;
    const responses = { ...line.report.responses, smearing, constant: constantsOf(line, scales) };
    return { ...line, report: { level: levels.at(group), ...line.report, responses } };
  });
  const plotted = frame.covariates.length > 0 ? plottedColumns(frame, lines) : undefined;
  const words = describeGroups(framed, lines, labelling, plotted?.x ?? 0);
  return { plotted, groups: lines.map(({ report }, group) => ({ ...words[group], ...report })) };
}
