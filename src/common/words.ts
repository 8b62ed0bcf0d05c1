// Wording that messages share.

const LONGEST_QUOTE = 40;
const MOST_LISTED = 6;

/** Text from a file, made safe for one line of a terminal: no control or direction-changing characters. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]+/gu, ' ');
}

export function shorten(text: string, length: number = LONGEST_QUOTE): string {
  const line = printable(text);
  return line.length > length ? `${line.slice(0, length - 1)}…` : line;
}

export function quote(text: string): string {
  return `"${shorten(text)}"`;
}

/** 1234567 becomes "1,234,567". */
export function wholeNumber(value: number): string {
  return String(value).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function counted(count: number, noun: string): string {
  return `${wholeNumber(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** "a, b and c", or "a, b, … and 12 more". */
export function listed(items: readonly (string | number)[], most: number = MOST_LISTED): string {
  const shown =
    items.length > most ? [...items.slice(0, most - 1), `${wholeNumber(items.length - most + 1)} more`] : items;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} and ${shown[shown.length - 1]}`;
}

/** "line 4" or "lines 4, 9 and 12". */
export function onLines(lines: readonly number[]): string {
  return `${lines.length === 1 ? 'line' : 'lines'} ${listed(lines)}`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** "unitPrice_2024" has the words unit, price and 2024. */
export function wordsOf(name: string): string[] {
  return (
    name
      .replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ')
      .toLowerCase()
      .match(/\p{L}+|\d+/gu) ?? []
  );
}
