// The entry point of a worker thread.
import { analyse, CELLS_ONLY } from '../analysis/analyse';
import { reportJson, scoringJson } from '../analysis/export/json';
import { reportPage } from '../analysis/export/page';
import { tableOfSuspects, tableWithLabels, tableWithout } from '../analysis/export/tables';
import { overview } from '../analysis/overview';
import { readSavedFit } from '../analysis/report/saved-fit';
import { scoreTable } from '../analysis/score';
import { INLINE_RUNNER, performTask } from '../analysis/tasks';
import { joinBytes } from '../common/arrays';
import { InputError } from '../common/input-error';
import { addErrors } from '../fitting/fitted/errors';
import { openText } from '../table/csv/encoding';
import { isEmptyTable } from '../table/open';
import type { FromWorker, Job } from './jobs';
import { platform } from './platform';
import { analyseInPool } from './pool';

function perform(job: Job): unknown {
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
      return scoreTable(job.source, readSavedFit(job.report), job.options, job.listingScore);
    case 'write table':
      return joined(job.dropped ? tableWithout(job.file, job.dropped) : tableWithLabels(job.file));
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

/** Large arrays are moved, not copied, so that receiving a result does not hold up the extension host. */
function movableBuffers(value: unknown, found: Set<ArrayBuffer> = new Set()): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) {
    if (value.buffer instanceof ArrayBuffer) found.add(value.buffer);
  } else if (typeof value === 'object' && value !== null) {
    for (const part of Object.values(value)) movableBuffers(part, found);
  }
  return found;
}

function send(message: FromWorker): void {
  platform.postToParent(message, [...movableBuffers(message)]);
}

async function answer(job: Job): Promise<void> {
  try {
    send({ kind: 'done', result: await perform(job) });
  } catch (error) {
    if (error instanceof InputError) send({ kind: 'refused', message: error.message });
    else
      send(
        error instanceof Error
          ? { kind: 'crashed', message: error.message, stack: error.stack }
          : { kind: 'crashed', message: String(error) },
      );
  }
}

platform.listenToParent((job: Job) => void answer(job));
