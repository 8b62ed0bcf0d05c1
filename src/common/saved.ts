// Checks a part of a saved report.
import * as v from 'valibot';
import { InputError } from './input-error';
import { shorten } from './words';

export const SAVE_IT_AGAIN = 'Save it again with "cwm fit --json", or with Export in the panel.';

/** `prefix` is the path to the value within the report. */
export function checked<Schema extends v.GenericSchema>(
  schema: Schema,
  value: unknown,
  prefix: string = '',
): v.InferOutput<Schema> {
  const result = v.safeParse(schema, value, { abortEarly: true });
  if (result.success) return result.output;
  const path = shorten(`${prefix}${v.getDotPath(result.issues[0]) ?? ''}`, 80).replace(/\.$/, '');
  throw damaged(`"${path}" is missing or invalid`);
}

export function damaged(detail: string): InputError {
  return new InputError(`The report is damaged: ${detail}. ${SAVE_IT_AGAIN}`);
}
