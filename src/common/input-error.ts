/** Input that cannot be used. The message names the cause, the place and a remedy, and is shown as it is. */
export class InputError extends Error {
  override readonly name = 'InputError';
}
