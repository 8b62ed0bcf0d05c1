// From lines to records of cells. Papa Parse tokenises; this decides where a record ends, so that
// each knows its lines and a stray quote cannot swallow the rows below it.
import Papa from 'papaparse';
import { InputError } from '../../common/input-error';
import { LIMITS } from '../../common/limits';
import { SPACES, type Dialect, type Quoting } from './dialect';

export interface TableRecord {
  /** 1-based. They differ when a quoted field spans lines. */
  readonly line: number;
  readonly lastLine: number;
  readonly cells: readonly string[];
  /** The record as it stands in the file, its lines joined by LF. */
  readonly text: string;
}

interface Splitting {
  /** Lines before this one are passed over. */
  readonly fromLine?: number;
  /** Takes an unclosed quote for plain text. That suits the opening lines, whose meaning is not yet known. */
  readonly lenient?: boolean;
}

/** A line that is one quoted field, as a spreadsheet saves a file that it never split. */
export const QUOTED_LINE = /^"([^"]*(?:""[^"]*)*)("[;,]*)$/;

interface Parsed {
  readonly cells: string[];
  /** A quoted field is still open at the end. */
  readonly open: boolean;
  /** A quoted field holds a quote that is not doubled. */
  readonly stray: boolean;
}

/** The records in batches. */
export function* recordBatches(
  batches: Iterable<readonly string[]>,
  { delimiter, quoting }: Dialect,
  { fromLine = 1, lenient = false }: Splitting,
): Generator<TableRecord[]> {
  const splitter = new Splitter(delimiter, quoting, lenient);
  let next = 1;
  for (const lines of batches) {
    const skipped = Math.max(0, fromLine - next);
    if (skipped < lines.length) yield splitter.take(lines.slice(skipped), next + skipped);
    next += lines.length;
  }
  yield splitter.finish();
}

/** The one record that a text holds, whose lines are joined by LF. Undefined when it holds more, as after a stray quote. */
export function recordOf(text: string, dialect: Dialect): TableRecord | undefined {
  const records = [...recordBatches([text.split('\n')], dialect, { lenient: true })].flat();
  return records.length === 1 ? records[0] : undefined;
}

class Splitter {
  /** `"big" one`: quotes that open a field but do not enclose it. */
  private readonly partlyQuoted: RegExp;
  /** Spaces before an opening quote, or the = that makes a spreadsheet keep `="007"` as it is. */
  private readonly paddedQuote: RegExp;
  /** The lines of a record whose quoted field is still open. */
  private pending: string[] = [];
  private pendingLine = 0;

  constructor(
    private readonly delimiter: string,
    private readonly quoting: Quoting,
    private readonly lenient: boolean,
  ) {
    const mark = `\\u${delimiter.charCodeAt(0).toString(16).padStart(4, '0')}`;
    this.partlyQuoted = new RegExp(`(?<=^|${mark})"[^"${mark}]*" *[^"${mark} ][^${mark}]*`, 'g');
    this.paddedQuote = new RegExp(`(?<=^|${mark})(?: +(?=")|=(?="[^"]+"(?:$|${mark})))`, 'g');
  }

  take(lines: readonly string[], firstLine: number): TableRecord[] {
    const rows = this.pending.length === 0 ? this.parseOnePerLine(lines) : undefined;
    if (rows)
      return rows.map((cells, index) => ({
        line: firstLine + index,
        lastLine: firstLine + index,
        cells,
        text: lines[index],
      }));
    const records: TableRecord[] = [];
    lines.forEach((line, index) => this.add(line, firstLine + index, records));
    return records;
  }

  finish(): TableRecord[] {
    const records: TableRecord[] = [];
    while (this.pending.length > 0) this.abandonPending(records);
    return records;
  }

  /** The fast way, which serves when the lines are well formed and each is a record. */
  private parseOnePerLine(lines: readonly string[]): string[][] | undefined {
    const tidied = lines.map((line) => this.tidy(line));
    // What Papa Parse returns outlives a minor collection, which is slow, and without quotes there is nothing to parse.
    if (!tidied.some((line) => line.includes('"'))) return tidied.map((line) => line.split(this.delimiter));
    const { data, errors } = this.tokenise(tidied.join('\n'));
    return errors.length === 0 && data.length === lines.length ? data : undefined;
  }

  private add(text: string, line: number, records: TableRecord[]): void {
    const continues = this.pending.length > 0;
    if (!continues) this.pendingLine = line;
    this.pending.push(text);
    // Only a quote that is not doubled can close a field.
    const parsed =
      !continues || text.replaceAll('""', '').includes('"') ? this.parse(this.pending.join('\n')) : undefined;
    const startsAnother = continues && parsed?.stray && this.opensField(text);
    if (parsed && !parsed.open && !startsAnother) {
      records.push({ line: this.pendingLine, lastLine: line, cells: parsed.cells, text: this.pending.join('\n') });
      this.pending = [];
    } else if (startsAnother || this.pending.length > LIMITS.linesInField || (!continues && text.startsWith('#'))) {
      this.abandonPending(records);
    }
  }

  /** A line with a quoted field of its own is a new record, and not the end of an earlier one's field. */
  private opensField(text: string): boolean {
    const tidied = this.tidy(text);
    return tidied.startsWith('"') || tidied.includes(`${this.delimiter}"`);
  }

  /** The pending record's quote never closes. */
  private abandonPending(records: TableRecord[]): void {
    const [[text, ...others], line] = [this.pending, this.pendingLine];
    if (!this.lenient && !text.startsWith('#')) {
      throw new InputError(
        `Line ${line} opens a quote (") that is never closed. Close it or remove it; a quote inside a quoted field is written twice.`,
      );
    }
    records.push({ line, lastLine: line, cells: this.parse(text.replaceAll('"', '')).cells, text });
    this.pending = [];
    others.forEach((other, index) => this.add(other, line + 1 + index, records));
  }

  private parse(text: string): Parsed {
    const tidied = this.tidy(text);
    let result = this.tokenise(tidied);
    if (result.errors.length > 0 && !text.includes('\n')) {
      result = this.tokenise(tidied.replace(this.partlyQuoted, (field) => `"${field.replaceAll('"', '""')}"`));
    }
    const has = (code: Papa.ParseError['code']): boolean => result.errors.some((error) => error.code === code);
    return { cells: result.data.at(0) ?? [''], open: has('MissingQuotes'), stray: has('InvalidQuotes') };
  }

  /** Removes the padding that Papa Parse would take for content. */
  private tidy(written: string): string {
    const text = this.quoting === 'doubled' ? written : plainlyQuoted(written, this.quoting);
    if (this.delimiter === SPACES)
      return text.trim().replace(/("[^"]*")|[ \t]+/g, (_, quoted?: string) => quoted ?? SPACES);
    return text.includes('"') ? text.replace(this.paddedQuote, '').replace(/" +$/, '"') : text;
  }

  private tokenise(text: string): Papa.ParseResult<string[]> {
    return Papa.parse<string[]>(text, { delimiter: this.delimiter, newline: '\n' });
  }
}

function plainlyQuoted(text: string, quoting: Exclude<Quoting, 'doubled'>): string {
  if (quoting === 'backslash')
    return text.replace(/\\(["\\])/g, (_, escaped: string) => (escaped === '"' ? '""' : escaped));
  return QUOTED_LINE.exec(text)?.[1].replaceAll('""', '"') ?? text;
}
