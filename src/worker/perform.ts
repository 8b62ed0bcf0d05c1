// What each job does.
import { analyse, CELLS_ONLY } from '../analysis/analyse';
import { reportJson, scoringJson } from '../analysis/export/json';
import { reportPage } from '../analysis/export/page';
import { tableOfSuspects, tableWithLabels, tableWithout } from '../analysis/export/tables';
import { overview } from '../analysis/overview';
import { reapply } from '../analysis/reapply';
import { readSavedFit } from '../analysis/report/saved-fit';
import { scoreTable } from '../analysis/score';
import { INLINE_RUNNER, performTask } from '../analysis/tasks';
import { joinBytes } from '../common/arrays';
import { addErrors } from '../fitting/fitted/errors';
import { openText } from '../table/csv/encoding';
import { isEmptyTable } from '../table/open';
import type { FromWorker, Job } from './jobs';
import { platform } from './platform';
import { analyseInPool } from './pool';

/** `send` takes what comes before the result. */
export function perform(job: Job, send: (message: FromWorker) => void): unknown {
  switch (job.kind) {
    case 'overview':
      return overview(job.source, job.options);
    case 'encoding':
      return openText(job.source, job.chosen).encoding;
    case 'is empty':
      return isEmptyTable(job.source, job.options);
    case 'analyse':
      // The extension host must not wait for a core.
      if (job.isForPanel) platform.giveWay();
      return analyseInPool(job.source, job.request, {
        calledCorrect: job.calledCorrect,
        onProgress: (progress) => send({ kind: 'progress', progress }),
        ...(job.isForPanel && {
          spareCores: 1,
          wants: { errors: 'shown', check: true, otherModels: true },
          // The fit goes on with these arrays, so copies are moved.
          onFirstAnswer: (analysis) => send({ kind: 'first answer', analysis: structuredClone(analysis) }),
        }),
      });
    case 'check cells':
      platform.giveWay();
      return analyse(
        job.source,
        { command: 'check', responses: [], covariates: [], options: job.options },
        { wants: CELLS_ONLY },
      );
    case 'add errors':
      platform.giveWay();
      return addErrors(job.analysis, INLINE_RUNNER, job.models);
    case 'label':
      platform.giveWay();
      return performTask('label', job);
    case 'score':
      return scoreTable(job.source, readSavedFit(job.report), job.options);
    case 'reapply':
      platform.giveWay();
      return reapply(job.source, job.learning, job.shown, job.options);
    case 'write table':
      return joined(job.dropped ? tableWithout(job.file, job.dropped) : tableWithLabels(job.file, job.additions));
    case 'write suspects':
      return joined(tableOfSuspects(job.file));
    case 'write page':
      return joined(reportPage(job.page));
    case 'write report':
      return joined(reportJson(job.fit));
    case 'write scoring':
      return joined(scoringJson(job.scoring));
    case 'task':
      return performTask(job.name, job.input);
  }
}

function joined(pieces: Iterable<Uint8Array | string>): Uint8Array {
  const encoder = new TextEncoder();
  return joinBytes(Array.from(pieces, (piece) => (typeof piece === 'string' ? encoder.encode(piece) : piece)));
}
