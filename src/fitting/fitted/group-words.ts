// Each group in a few words: the columns that set it apart, and any category that it matches.
import {
  entriesAt,
  groupBy,
  maxBy,
  positionsWhere,
  selectQuantile,
  sum,
  tabulate,
  valuesWhere,
} from '../../common/arrays';
import { shorten } from '../../common/words';
import { sampleRows } from '../../model/data/sample';
import { transformed } from '../../model/data/transforms';
import type { Labelling } from '../../model/labels/labels';
import { crossTable } from '../../model/maths/agreement';
import type { CategoryColumn, Table } from '../../table/columns/table';
import { MOST_LEVELS } from '../columns/predictors';
import { termsOf, type ColumnReport, type Frame } from '../frame/frame';
import type { FramedRows } from '../frame/framed-rows';
import type { GroupReport } from './fit-report';
import { groupName, levelText } from './names';

const MOST_TRAITS = 3;
/** A column sets a group apart when its median is this many of the column's spreads from that of the other rows. */
const NOTABLE_GAP = 0.5;
/** A level is named when it has this share of the group, and this much more than it has of the other rows. */
const MATCH = { share: 0.7, lead: 0.3 };
const NOTABLE_RATIO = 1.5;
/** A group takes a level's name when each has this share of the other's rows. */
const SAME_ROWS = 0.8;

/** No two are the same. There are none for a single group. */
export function describeGroups(framed: FramedRows, groups: readonly GroupReport[], labelling: Labelling): string[] {
  if (groups.length === 1) return [];
  const { frame, table } = framed;
  const sample = sampleRows([labelling.groups, ...table.columns.map(({ values }) => values)]);
  const rowsOf = (group: number): number[] => sample.filter((row) => labelling.groups[row] === group);
  const descriptions = groups.map((_, group) => {
    const [own, others] = [rowsOf(group), sample.filter((row) => labelling.groups[row] !== group)];
    const traits = columnGaps(frame, table, own, others)
      .filter(({ gap }) => Math.abs(gap) >= NOTABLE_GAP)
      .slice(0, MOST_TRAITS)
      .map(
        ({ column, gap }) =>
          `${(column.isDate ? ['early', 'late'] : ['low', 'high'])[Number(gap > 0)]} ${shorten(column.name)}`,
      );
    const parts = [
      traits.length > 0 ? traits.join(', ') : lineTrait(frame, groups, group),
      matchingLevel(namingCategories(framed), own, others),
    ];
    return parts.filter(Boolean).join('; ');
  });
  return descriptions.map((description, group) => {
    const twins = positionsWhere(groups.length, (other) => descriptions[other] === description);
    const twin = twins[(twins.indexOf(group) + 1) % twins.length];
    if (twin === group) return description;
    const [{ column, gap }] = columnGaps(frame, table, rowsOf(group), rowsOf(twin));
    return `${description}; ${gap > 0 ? 'higher' : 'lower'} ${shorten(column.name)} than ${groupName({ groups }, twin)}`;
  });
}

/** How far apart two sets of rows have their medians, in each column's spreads. The widest comes first. */
function columnGaps(
  frame: Frame,
  table: Table,
  own: readonly number[],
  others: readonly number[],
): { column: ColumnReport; gap: number }[] {
  const gaps = frame.columns.map((column, index) => {
    const [inside, outside] = [own, others].map((rows) => {
      const values = valuesWhere(entriesAt(table.columns[index].values, rows), (value) => !Number.isNaN(value));
      return transformed(selectQuantile(values, 0.5), column);
    });
    return { column, gap: (inside - outside) / column.scale || 0 };
  });
  return gaps.sort((left, right) => Math.abs(right.gap) - Math.abs(left.gap));
}

/** For a group that lies among the others: its scatter, or else its line. */
function lineTrait(frame: Frame, groups: readonly GroupReport[], group: number): string {
  const { covariates, responses, columns } = frame;
  const centres = [1, ...[...columns.slice(0, covariates.length), ...termsOf(frame)].map(({ centre }) => centre)];
  const contrast = (value: (each: GroupReport) => number): number =>
    value(groups[group]) -
    sum(groups.map((each, index) => (index === group ? 0 : each.weight * value(each)))) / (1 - groups[group].weight);
  const slopes = (responses.length > 0 ? covariates : []).map((name, index) => ({
    name,
    gap:
      (contrast((each) => each.responses.coefficients[1 + index][0]) * columns[index].scale) /
      columns[covariates.length].scale,
  }));
  const logSpread = ({ covariates: x, responses: y }: GroupReport): number => {
    const variances = [x.covariance, y.covariance].flatMap((rows) =>
      rows.map((row, index) => Math.log(row[index]) / 2),
    );
    return sum(variances) / variances.length;
  };
  const [steepest, spread] = [maxBy(slopes, ({ gap }) => Math.abs(gap)), contrast(logSpread)];
  if (Math.abs(spread) > Math.log(NOTABLE_RATIO)) return spread > 0 ? 'widely scattered' : 'tightly packed';
  if (steepest && Math.abs(steepest.gap) >= NOTABLE_GAP / 2)
    return `a ${steepest.gap > 0 ? 'higher' : 'lower'} slope on ${shorten(steepest.name)}`;
  const height =
    responses.length > 0
      ? contrast((each) => sum(centres.map((value, term) => value * each.responses.coefficients[term][0])))
      : 0;
  return Math.abs(height) >= (NOTABLE_GAP / 4) * (columns.at(covariates.length)?.scale ?? 1)
    ? `a ${height > 0 ? 'higher' : 'lower'} line`
    : 'middling values';
}

/** No group is called after a subject, unless the user named that column. */
function namingCategories({ table, subjects }: FramedRows): CategoryColumn[] {
  return table.categories.filter(({ position }) => !subjects.withheld.includes(position));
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
export function matchingLevels(framed: FramedRows, { groups }: Labelling, k: number): GroupReport['level'][] {
  const matches = (framed.seeksGroups && k > 1 ? namingCategories(framed) : []).map(
    ({ name: column, names, ofRow }) => {
      const counts = names.length > MOST_LEVELS ? [] : crossTable(ofRow, names.length, groups, k);
      return tabulate(k, (group) => {
        const size = sum(counts.map((row) => row[group]));
        const level = counts.findIndex((row) => row[group] > SAME_ROWS * Math.max(size, sum(row)));
        return level < 0 ? undefined : { column, name: names[level] };
      });
    },
  );
  return maxBy(matches, (levels) => levels.filter(Boolean).length) ?? [];
}
