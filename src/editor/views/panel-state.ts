// What the panel is told of a file, apart from its result.
import { cellListOf, type CellList } from '../../analysis/text/cell-list';
import type { FileState } from '../../protocol';
import type { FileFit } from '../state/file-fit';
import { OTHER_HEADER, type Placement } from '../state/placement';

export function stateOf({ uri, name, activity, result, request, options, columns }: FileFit): FileState {
  const fit = result?.outcome.kind === 'fit' ? result.outcome : undefined;
  return {
    name,
    activity,
    isFirstAnswer: fit?.isFirstAnswer ?? false,
    stale: result?.snapshot.stale ?? false,
    hasNoDocument: result?.snapshot.hasDocument === false,
    request: { ...(request ?? { command: 'check', responses: [], covariates: [] }), options },
    fitted: fit?.analysis.request,
    columns,
    cells: result && !fit?.isFirstAnswer ? cellsOf(result.placement) : undefined,
    memory: { uri: uri.toString() },
  };
}

function cellsOf(placement: Placement): CellList {
  const left = placement.findings().map(({ finding, line }) => ({ finding, moved: line + 1 - finding.line }));
  const list = cellListOf(placement.labelled.check, left);
  return placement.hasOtherHeader ? { ...list, summary: OTHER_HEADER } : list;
}
