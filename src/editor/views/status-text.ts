// What the status bar says of a file.
import { atypicalCount } from '../../analysis/text/wording';
import { counted, wholeNumber } from '../../common/words';
import { familyOf } from '../../model/families/list';
import type { FileFit } from '../state/file-fit';

export function statusText({ activity, result, isFirstAnswer, whyOutOfDate }: FileFit): string | undefined {
  if (activity.kind === 'running') return '$(sync) CWM: fitting';
  if (!result) return activity.kind === 'failed' ? '$(error) CWM: failed' : undefined;
  if (isFirstAnswer) return '$(warning) CWM: first answer only';
  if (whyOutOfDate) return '$(warning) CWM: marks out of date';
  const { model } = result.placement.labelled;
  const { labelsRows, title } = familyOf(model);
  const cells = result.placement.findings().length;
  const rows = labelsRows ? `${wholeNumber(atypicalCount(model))} atypical` : title;
  const [groups, toCheck] = [counted(model.k, 'group'), `${counted(cells, 'cell')} to check`];
  return `$(graph-scatter) CWM: ${model.k === 0 ? toCheck : `${groups}, ${cells > 0 ? toCheck : rows}`}`;
}
