// A header with fewer names than its rows have cells. Nothing tells which name is lacking, so findings go by position.
import { counted } from '../../common/words';
import { SURE_SCORE } from '../scores';
import type { Witness } from '../witness';

export const HEADER: Witness<undefined> = {
  name: 'header',
  description: 'malformed rows',
  check(_learnt, _columnSet, { sheet }) {
    const { header, namedColumns, columns } = sheet.form();
    const evidence = `The header has ${counted(namedColumns ?? 0, 'name')}, and the rows have ${columns.length} cells, so names may stand over the wrong columns. Add what is lacking. Until then, findings name columns by position.`;
    return {
      checked: [],
      findings: header && namedColumns ? [{ ...header, positions: [], score: SURE_SCORE, evidence }] : [],
    };
  },
};
