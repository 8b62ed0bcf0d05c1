// What the panel is told of a file, apart from its result.
import { cellListOf, NONE_LEFT, type CellList } from '../../analysis/text/cell-list';
import type { FileState } from '../../protocol';
import type { FileFit } from '../state/file-fit';
import { BARE_REQUEST, isChangedSinceFit, type Result } from '../state/result';

export function stateOf(fit: FileFit): FileState {
  const { uri, name, activity, result, request, options, columns, isFirstAnswer, whyOutOfDate } = fit;
  return {
    uri: uri.toString(),
    name,
    activity,
    isFirstAnswer,
    isChangedSinceFit: isChangedSinceFit(fit),
    whyOutOfDate: fit.isBeingJudged ? undefined : whyOutOfDate,
    hasNoDocument: result?.snapshot.hasDocument === false,
    request: { ...(request ?? BARE_REQUEST), options },
    fitted: result?.outcome.kind === 'fit' ? result.outcome.analysis.request : undefined,
    columns,
    cells: result && !isFirstAnswer ? cellsOf(result, whyOutOfDate) : undefined,
  };
}

function cellsOf({ placement, basis: { outcome } }: Result, whyOutOfDate: string | undefined): CellList {
  const left = placement.findings().map(({ finding, line }) => ({ finding, moved: line + 1 - finding.line }));
  const list = cellListOf(placement.labelled.check, left);
  const { findings: atFirst } = (outcome.kind === 'fit' ? outcome.analysis : outcome.scoring).check;
  return { ...list, summary: whyOutOfDate ?? (left.length === 0 && atFirst.length > 0 ? NONE_LEFT : list.summary) };
}
