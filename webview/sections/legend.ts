// Each group's name, size and line, in a table whose columns are the line's terms.
import type { Labelled } from '../../src/analysis/report/labelled';
import { shownCoefficients } from '../../src/analysis/text/coefficients';
import { bendSlopes, isCurved, scaledName, slopeNames } from '../../src/analysis/text/terms';
import { indices } from '../../src/common/arrays';
import { formatNumber } from '../../src/common/format';
import { shorten, wholeNumber } from '../../src/common/words';
import { groupTag } from '../../src/fitting/fitted/names';
import { dimensionsOf } from '../../src/fitting/frame/frame';
import { breakable, element, fill, table } from '../dom';
import type { Scene } from '../logic/scene';
import { groupMark } from '../marks';
import { otherTerms, type PlottedColumns } from '../plots/projection';

/** The legend has room for about this many slopes. The rest are under Equations. */
const MOST_SLOPES = { each: 3, all: 10 };

export function legendOf({ labelled, slots }: Scene, columns: PlottedColumns): HTMLElement {
  const { model, subject } = labelled;
  const [headings, ...lines] =
    subject.responses.length > 0
      ? lineCells(labelled, columns)
      : [[''], ...model.groups.map(({ description }) => [description ?? ''])];
  const body = model.groups.map(({ description }, group) => {
    const mark = groupMark(model.k > 1 ? shorten(groupTag(model, group)) : 'all', slots[group]);
    return [fill(mark, { title: description }, []), wholeNumber(model.groups[group].rows ?? 0), ...lines[group]];
  });
  const heads = headings.map((text) =>
    element('span', { class: !text && 'unseen' }, ...breakable(shorten(text || 'More'))),
  );
  return element(
    'div',
    { id: 'legend' },
    table('Groups', [element('span', { class: 'unseen' }, 'Group'), 'rows', ...heads], body),
  );
}

/** The headings, and then a row per group. The slopes on the plotted column are always among them. */
function lineCells(labelled: Labelled, { x, y }: PlottedColumns): string[][] {
  const { model, subject } = labelled;
  const [names, { covariates, terms }] = [slopeNames(subject), dimensionsOf(subject)];
  const others = otherTerms(labelled, x);
  const sloped = indices(covariates + terms).filter(
    (term) => !model.withoutSlope?.includes(term) && !bendSlopes(subject).includes(term),
  );
  const own = sloped.filter((term) => !others.includes(term));
  const room = Math.max(1, own.length, Math.min(MOST_SLOPES.each, Math.floor(MOST_SLOPES.all / model.k)));
  const shown = [...new Set([...own, ...sloped])].slice(0, room);
  const more = shown.length < sloped.length || subject.predictors?.some(({ isShared }) => isShared);
  const lines = model.groups.map((group) => {
    const [intercept, ...slopes] = shownCoefficients(group, y);
    const signed = shown.map((term) => `${slopes[term] < 0 ? '−' : '+'} ${formatNumber(Math.abs(slopes[term]), 3)}`);
    const curved = isCurved(subject, group) ? shown.indexOf(subject.bends?.[0].covariate ?? -1) : -1;
    if (curved >= 0) signed[curved] = 'a curve';
    return [isCurved(subject, group) ? '' : formatNumber(intercept), ...signed, ...(more ? ['+ …'] : [])];
  });
  const response = scaledName(subject.columns[covariates + y]);
  return [[`${response} =`, ...shown.map((term) => `× ${names[term]}`), ...(more ? [''] : [])], ...lines];
}
