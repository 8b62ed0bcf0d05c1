/** Input that cannot be used. The message names the cause, the place and a remedy, and is shown as it is. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

/** Input that could be used without one of its columns. */
export class ColumnError extends InputError {
  /** `fault` completes "It was left out, because …". */
  constructor(
    message: string,
    readonly column: string,
    readonly fault: string,
  ) {
    super(message);
  }
}
