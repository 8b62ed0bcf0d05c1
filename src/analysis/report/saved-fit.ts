// Reads a saved report back.
import * as v from 'valibot';
import type { Learnt } from '../../checking/check';
import { CELL_SCORE } from '../../checking/witnesses/cell-score';
import { InputError } from '../../common/input-error';
import { LIMITS } from '../../common/limits';
import { checked, damaged, SAVE_IT_AGAIN } from '../../common/saved';
import { isSound } from '../../fitting/fitted/fit-report';
import { MODEL, readModels, type SavedModel, type SavedModels } from '../../fitting/fitted/saved-models';
import { openText } from '../../table/csv/encoding';
import { FORMAT_VERSIONS } from './report';
import { recallLearnt } from './saved-learnt';

const ROWS = ',\n  "rows": [';
const WHOLLY_PARSED_BYTES = 2 ** 24;

const REPORT = v.object({
  formatVersion: v.picklist(FORMAT_VERSIONS),
  models: v.array(v.unknown()),
  shown: v.nullable(v.pipe(v.number(), v.integer(), v.minValue(0))),
  learnt: v.optional(v.record(v.string(), v.unknown()), {}),
});

export interface SavedFit {
  /** With the model that the report shows. It is absent when the table had nothing to fit. */
  readonly fitted?: { readonly fit: SavedModels; readonly model: SavedModel };
  readonly learnt: Learnt;
}

export function readSavedFit(bytes: Uint8Array): SavedFit {
  const json = parseHead(bytes);
  const version = v.is(v.object({ formatVersion: v.number() }), json) ? json.formatVersion : undefined;
  if (version === undefined)
    throw new InputError(`The file is not a saved CWM report: it has no format version. ${SAVE_IT_AGAIN}`);
  const newest = Math.max(...FORMAT_VERSIONS);
  if (version > newest) {
    throw new InputError(
      `The report has format version ${version}, which is newer than the ${newest} that this version reads. Update Contaminated CWM.`,
    );
  }
  const { models, shown, learnt } = checked(REPORT, json);
  const lessons = recallLearnt(learnt);
  if (shown === null && models.length === 0) return { learnt: lessons };
  const model = checked(MODEL, models.at(shown ?? models.length), `models.${shown ?? 'shown'}.`);
  if (!isSound(model)) throw damaged('the model that it shows is not sound');
  const fit = readModels(json);
  // Cells are scored by the report's own models, unless the check had others.
  return { fitted: { fit, model }, learnt: { [CELL_SCORE.name]: fit, ...lessons } };
}

/** The rows come last and are not needed, so the reading of a large report stops at them. */
function parseHead(bytes: Uint8Array): unknown {
  let text = '';
  try {
    for (const piece of openText(bytes.subarray(0, LIMITS.bytes)).pieces()) {
      const rowsAt = (text += piece).indexOf(ROWS, Math.max(0, text.length - piece.length - ROWS.length));
      if (rowsAt >= 0 && bytes.length > WHOLLY_PARSED_BYTES) return JSON.parse(`${text.slice(0, rowsAt)}}`);
    }
    return JSON.parse(text);
  } catch (error) {
    if (error instanceof SyntaxError || error instanceof InputError) throw damaged('it is not valid JSON');
    throw error;
  }
}
