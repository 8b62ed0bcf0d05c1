// Each group in a few words: how its line differs from the first group's, where it lies, and any category that it matches.
import { doublesOf, groupBy, maxBy, positionsWhere, sum, tabulate } from '../../common/arrays';
import { formatNumber } from '../../common/format';
import { shorten } from '../../common/words';
import { isTransformed } from '../../model/data/transforms';
import type { Labelling } from '../../model/labels/labels';
import { crossTable } from '../../model/maths/agreement';
import type { CategoryColumn } from '../../table/columns/table';
import { MOST_LEVELS } from '../columns/predictors';
import type { FramedRows } from '../frame/framed-rows';
import type { Exclusions } from '../run/exclusions';
import { usualRange } from './amounts';
import type { GroupReport, Model } from './fit-report';
import { constantsOf, groupLinesOf, meanOf, quantilesOf, smearingOf, type GroupLine } from './group-lines';
import { lineColumnsOf } from './line-columns';
import { differenceOf, trendOf } from './line-words';
import { groupTag, levelText } from './names';
import { plottedColumns } from './plotted-columns';

type Words = Pick<GroupReport, 'description' | 'trend' | 'difference'>;

/** Of groups that have no lines. */
const MOST_PLACES = 2;
/** A column sets a group apart when its median is this many of the column's spreads from that of the other rows. */
const NOTABLE_GAP = 0.5;
/** A level is named when it has this share of the group, and this much more than it has of the other rows. */
const MATCH = { share: 0.7, lead: 0.3 };
const NOTABLE_RATIO = 1.5;
/** A group takes a level's name when each has this share of the other's rows. */
const SAME_ROWS = 0.8;

/** What is said of a model's groups once their rows are known. */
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

/** `covariate` is the one whose slope is told. A single group has a trend, but no description. */
function describeGroups(
  framed: FramedRows,
  lines: readonly GroupLine[],
  { groups }: Labelling,
  covariate: number,
): Words[] {
  const { frame, labelledTable: table } = framed;
  const [reports, response] = [lines.map(({ report }) => report), frame.responses.at(0)];
  const first = groupTag({ groups: reports }, 0);
  const hasLine = ({ residuals, sloped }: GroupLine): boolean => (residuals.at(0)?.length ?? 0) > sloped.length + 1;
  const words = lines.map((line, group) => {
    const [own, others] = [true, false].map((isOwn) =>
      positionsWhere(groups.length, (row) => (groups[row] === group) === isOwn),
    );
    const mean = (): number => meanOf(doublesOf(own, (row) => table.columns[frame.covariates.length].values[row]));
    const trend = hasLine(line) ? trendOf(frame, line, covariate, mean()) : undefined;
    if (lines.length === 1) return { trend };
    const places = placesOf(framed, own, others).join(', ');
    const isCompared = group > 0 && hasLine(line) && hasLine(lines[0]);
    const { words: difference, isSame } = isCompared ? differenceOf(frame, line, lines[0], first) : {};
    const scatter = group > 0 && !framed.dimensions.distribution && scatterOf(line.report, reports[0], first);
    const isConstant = (line.report.responses.constant?.[0] ?? null) !== null;
    const same =
      isCompared &&
      !isConstant &&
      [`${isSame ? 'the' : 'perhaps the'} same line as ${first}`, places || scatter].filter(Boolean).join(', ');
    const parts = difference
      ? [difference, places, !isConstant && scatter]
      : same
        ? [same]
        : [trend && `${shorten(response ?? '')} ${trend}`, !isConstant && places, response === undefined && scatter];
    const description = [...parts, matchingLevel(namingCategories(framed), own, others)].filter(Boolean).join('; ');
    return { trend, description: description || 'middling values', difference, same };
  });
  // The verdict tells of the largest group whose line is another, or else of the second.
  const firstDifferent = words.findIndex(({ difference }) => difference);
  const told = Math.max(1, firstDifferent);
  return words.map(({ trend, description, difference, same }, group) => ({
    description,
    trend,
    difference: group === told ? (difference ?? (same || undefined)) : undefined,
  }));
}

/** "at higher quantity (mostly 15 to 45)", for the covariates that set the rows furthest apart. */
function placesOf(
  { frame, labelledTable: table }: FramedRows,
  own: readonly number[],
  others: readonly number[],
): string[] {
  const { design } = lineColumnsOf(frame, table);
  const places = frame.columns.slice(0, frame.covariates.length).map((column, index) => {
    const [inside, outside] = [own, others].map((rows) => doublesOf(rows, (row) => design[index][row]));
    return { column, inside, gap: (quantilesOf(inside, [0.5])[0] - quantilesOf(outside, [0.5])[0]) / column.scale };
  });
  return places
    .filter(({ gap }) => Math.abs(gap) >= NOTABLE_GAP)
    .sort((left, right) => Math.abs(right.gap) - Math.abs(left.gap))
    .slice(0, frame.responses.length === 0 ? MOST_PLACES : 1)
    .map(({ column, inside, gap }) => {
      const side = (column.isDate ? ['earlier', 'later'] : ['lower', 'higher'])[Number(gap > 0)];
      return `at ${side} ${shorten(column.name)} (mostly ${usualRange(column, inside)})`;
    });
}

/** About the line, or with none about the centre. */
function scatterOf(own: GroupReport, other: GroupReport, otherName: string): string | false {
  const [ownLog, otherLog] = [own, other].map(({ covariates, responses }) => {
    const { covariance } = responses.covariance.length > 0 ? responses : covariates;
    return sum(covariance.map((row, index) => Math.log(row[index]) / 2)) / covariance.length;
  });
  const ratio = Math.exp(ownLog - otherLog);
  return (
    Math.max(ratio, 1 / ratio) > NOTABLE_RATIO && `with ${formatNumber(ratio, 2)} times the scatter of ${otherName}`
  );
}

/** No group is called after a subject, unless the user named that column. */
function namingCategories({ table, subjects, dimensions }: FramedRows): CategoryColumn[] {
  const response = dimensions.distribution && table.columns[dimensions.covariates].position;
  return table.categories.filter(({ position }) => !subjects.withheld.includes(position) && position !== response);
}

function matchingLevel(
  categories: readonly CategoryColumn[],
  own: readonly number[],
  others: readonly number[],
): string | undefined {
  const matches = categories.flatMap(({ name, names, ofRow }) => {
    const [level, rows] = maxBy([...groupBy(own, (row) => ofRow[row])], ([, some]) => some.length) ?? [-1, []];
    const share = rows.length / own.length;
    const lead = share - others.filter((row) => ofRow[row] === level).length / others.length;
    if (level < 0 || share < MATCH.share || lead < MATCH.lead) return [];
    return { lead, text: `${Math.floor(100 * share)}% ${levelText({ column: name, name: names[level] })}` };
  });
  return maxBy(matches, ({ lead }) => lead)?.text;
}

/** Per group, the level of the one category that most groups match. A group and its level are nearly the same rows. */
function matchingLevels(framed: FramedRows, { groups }: Labelling, k: number): GroupReport['level'][] {
  if (!framed.seeksGroups || k <= 1) return [];
  const matches = namingCategories(framed).map(({ name: column, names, ofRow }) => {
    const counts = names.length > MOST_LEVELS ? [] : crossTable(ofRow, names.length, groups, k);
    return tabulate(k, (group) => {
      const size = sum(counts.map((row) => row[group]));
      const level = counts.findIndex((row) => row[group] > SAME_ROWS * Math.max(size, sum(row)));
      return level < 0 ? undefined : { column, name: names[level] };
    });
  });
  return maxBy(matches, (levels) => levels.filter(Boolean).length) ?? [];
}
