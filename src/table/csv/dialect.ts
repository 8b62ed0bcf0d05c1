// The ways in which a table can be written down.
import type { DecimalMark } from '../columns/table';

export const DELIMITERS = { comma: ',', semicolon: ';', tab: '\t', pipe: '|', spaces: ' ' } as const;
export type DelimiterName = keyof typeof DELIMITERS;

/** As a delimiter, a space stands for any run of spaces and tabs. */
export const SPACES: string = DELIMITERS.spaces;

/** Overrides of what is otherwise worked out from the file. */
export interface ReadingOptions {
  readonly delimiter?: DelimiterName;
  readonly decimal?: DecimalMark;
  /** The 1-based line of the header, or 0 when there is none. */
  readonly headerLine?: number;
  readonly encoding?: string;
}

/** Text from an editor, or a file's bytes. */
export type Source = string | Uint8Array;

/** Beside CSV's own doubled quotes: quotes after a backslash, and a further pair around each whole line. */
export type Quoting = 'doubled' | 'backslash' | 'whole lines';

/** What parts a record into its cells. */
export interface Dialect {
  readonly delimiter: string;
  readonly quoting: Quoting;
}

export interface Codec {
  decode(pieces: Iterable<Uint8Array>): Iterable<string>;
  /** A character that the encoding lacks comes out as another. */
  encode(text: string): Uint8Array;
}
