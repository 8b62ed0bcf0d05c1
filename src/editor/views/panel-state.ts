// What the panel is told of a file, apart from its result.
import { rowName } from '../../analysis/setup/row-names';
import { describeFindings, expectedTexts, tellSuspect, valueText } from '../../analysis/text/suspect-story';
import type { CellList, FileState } from '../../protocol';
import type { FileFit } from '../state/file-fit';
import type { Placement } from '../state/placement';

/** The rest are in the export. */
const MOST_LISTED_CELLS = 300;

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
    cells: result && cellListOf(result.placement),
    memory: { uri: uri.toString(), fingerprint: fit?.fingerprint, chosenModel },
  };
}

function cellListOf(placement: Placement): CellList {
  const cells = placement.cells();
  const worst = cells.slice(0, MOST_LISTED_CELLS).map(({ labelled, row, origin, suspect, cellLine }) => ({
    row: origin,
    column: suspect.column,
    line: cellLine + 1,
    name: rowName(labelled.table.names, row),
    columnName: labelled.subject.columns[suspect.column].name,
    value: valueText(labelled, suspect, suspect.value),
    expected: expectedTexts(labelled, suspect)[0],
    story: tellSuspect(labelled, suspect),
  }));
  return {
    summary: describeFindings(
      placement.labelled,
      cells.map(({ origin }) => ({ row: origin })),
    ),
    worst,
    count: cells.length,
  };
}
