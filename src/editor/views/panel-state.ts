// What the panel is told of a file, apart from its result.
import { cellListOf, type CellList } from '../../analysis/text/cell-list';
import type { FileState } from '../../protocol';
import type { FileFit } from '../state/file-fit';
import type { Placement } from '../state/placement';

export function stateOf({ uri, name, activity, result, request, options, columns, chosenModel }: FileFit): FileState {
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
    cells: result && cellsOf(result.placement),
    memory: { uri: uri.toString(), fingerprint: fit?.fingerprint, chosenModel },
  };
}

function cellsOf(placement: Placement): CellList {
  const cells = placement
    .cells()
    .map(({ labelled, suspect, origin, cellLine }) => ({ labelled, suspect, row: origin, line: cellLine + 1 }));
  return cellListOf(placement.labelled, cells);
}
