// The atypical rows, to sort, filter and visit.
import { hasLeverage, type Labelled } from '../../src/analysis/report/labelled';
import { weightsOf } from '../../src/analysis/report/row-sample';
import { atypicalCount } from '../../src/analysis/text/wording';
import { formatNumber, formatProbability } from '../../src/common/format';
import { groupTag } from '../../src/fitting/fitted/names';
import { LABELS, lacksDistances } from '../../src/model/labels/labels';
import { bareTable, element, hint, nativeButton, onClick, render, scrolling, type Child } from '../dom';
import { HAS_EDITOR, send } from '../host';
import { ANY, CHANGED, listedRows, type RowFilter } from '../logic/listed-rows';
import type { Scene } from '../logic/scene';
import { groupMark, labelMark } from '../marks';
import { choicesOf, dropdown } from '../toolkit';
import { lineLink, pageOf, pager } from './paging';
import { Section } from './section';

interface Column {
  readonly title: string;
  readonly values: (labelled: Labelled) => ArrayLike<number>;
  readonly cell: (value: number, labelled: Labelled) => Child;
  readonly largestFirst?: boolean;
}

interface ListState extends RowFilter {
  sortedBy: Column;
  page: number;
}

const distance = (value: number): string =>
  Number.isNaN(value) ? '' : value < 1000 ? value.toFixed(1) : formatNumber(value, 2);

const COLUMNS: readonly Column[] = [
  { title: 'Line', values: ({ table }) => table.lines, cell: lineLink },
  { title: 'Label', values: ({ rows }) => rows.labels, cell: (label) => labelMark(LABELS[label]) },
  { title: 'Group', values: ({ rows }) => rows.groups, cell: (group, { model }) => groupMark(model, group) },
  { title: 'Sure', values: ({ rows }) => rows.groupProbability, cell: formatProbability },
  { title: 'Off by', values: ({ rows }) => rows.residualDistance, cell: distance, largestFirst: true },
  { title: 'Leverage', values: ({ rows }) => rows.covariateDistance, cell: distance, largestFirst: true },
];

/** `showChanges` opens it on the rows whose label changed with the choice of k. */
export function rowListSection(): { section: Section<Scene>; showChanges: (scene: Scene) => void } {
  const [filters, list] = [element('div', { class: 'controls' }), element('div')];
  const state: ListState = { label: ANY, group: ANY, sortedBy: COLUMNS[0], descending: false, page: 0 };

  const draw = (scene: Scene): void => {
    const { model, rows } = scene.labelled;
    if (lacksDistances(rows)) send({ kind: 'send distances' });
    const change = (changes: Partial<ListState>): void => {
      Object.assign(state, { page: 0 }, changes);
      render(list, ...listOf(scene, state, change));
    };
    const labels = [
      { value: ANY, text: 'all kinds' },
      ...choicesOf(LABELS.slice(1)),
      ...(scene.before === undefined ? [] : [{ value: CHANGED, text: 'changed label' }]),
    ];
    const groups = [
      { value: ANY, text: 'all groups' },
      ...model.groups.map((_, group) => ({ value: String(group), text: groupTag(model, group) })),
    ];
    change({ group: ANY, label: labels.some(({ value }) => value === state.label) ? state.label : ANY });
    const hasAny = scene.before !== undefined || rows.labels.some((label) => label !== 0);
    render(
      filters,
      hasAny && dropdown('Kind', labels, state.label, (label) => change({ label })),
      hasAny && model.k > 1 && dropdown('In group', groups, state.group, (group) => change({ group })),
    );
  };
  const section = new Section('rows', 'Atypical rows', draw, filters, list);
  const showChanges = (scene: Scene): void => {
    state.label = CHANGED;
    section.update(scene, atypicalCount(scene.labelled.model));
    section.reveal();
  };
  return { section, showChanges };
}

function listOf(scene: Scene, state: ListState, change: (changes: Partial<ListState>) => void): Child[] {
  const { labelled } = scene;
  const before = scene.fit?.analysis.labellings[scene.before ?? scene.fit.shown]?.labels;
  const rows = listedRows(labelled.rows, state, state.sortedBy.values(labelled), before);
  if (rows.length === 0) return [hint('There are none.')];
  const measured = hasLeverage(labelled) ? COLUMNS : COLUMNS.slice(0, -1);
  const columns = !HAS_EDITOR || lacksDistances(labelled.rows) ? COLUMNS.slice(0, 3) : measured;

  const heading = (column: Column): HTMLElement => {
    const isSorted = column === state.sortedBy;
    const arrow = isSorted && element('span', { 'aria-hidden': 'true' }, state.descending ? ' ↓' : ' ↑');
    const control = nativeButton({ class: 'plain', 'data-key': column.title }, column.title, arrow);
    const descending = isSorted ? !state.descending : (column.largestFirst ?? false);
    onClick(control, () => change({ sortedBy: column, descending }));
    const order = isSorted && (state.descending ? 'descending' : 'ascending');
    return element('th', { scope: 'col', 'aria-sort': order }, control);
  };
  const line = (row: number): HTMLElement => {
    const cells = columns.map((column) => element('td', {}, column.cell(column.values(labelled)[row], labelled)));
    const reveal = (): void => send({ kind: 'reveal', line: labelled.table.lines[row] });
    return onClick(element('tr', { class: 'visitable' }, ...cells), reveal);
  };
  const distances = hasLeverage(labelled) ? '"Off by" and "Leverage" are' : '"Off by" is';
  return [
    scrolling('Atypical rows', bareTable(columns.map(heading), pageOf(rows, state.page).map(line))),
    pager(rows.length, state.page, (page) => change({ page })),
    weightsOf(labelled)[1] > 1 && hint('These are a sample of them. The table with labels has them all.'),
    HAS_EDITOR && hint(`"Sure" is the probability of the group. ${distances} in standard deviations.`),
  ];
}
