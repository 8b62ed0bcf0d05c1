// A row that could not be read for certain. The other witnesses never see it, or may see its cells in the wrong columns.
import { SURE_SCORE } from '../scores';
import type { Witness } from '../witness';

export const MALFORMED: Witness<undefined> = {
  name: 'malformed',
  description: 'malformed rows',
  check: (_learnt, { malformed }) => ({
    checked: [],
    findings: malformed.map(({ line, lastLine, reason }) => ({
      line,
      lastLine,
      positions: [],
      score: SURE_SCORE,
      evidence: reason,
      cause: 'malformed rows',
    })),
  }),
};
