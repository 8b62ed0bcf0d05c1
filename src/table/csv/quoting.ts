// Recognises the ways of quoting that are not CSV's own.
import { isNumeric } from '../cells/numbers';
import type { Quoting } from './dialect';
import { QUOTED_LINE } from './records';

const LEAST_QUOTED_SHARE = 0.2;
/** A backslash before a closing quote may be the end of a path, and proves nothing. */
const ESCAPED_QUOTE = /(?<!\\)\\"(?:"(?:[,;\t|]|$)|[^,;\t|"])/;
const DOUBLED_QUOTE = /[^\\,;\t| "]""[^,;\t|]|[^\\]"""/;

export function chooseQuoting(lines: readonly string[]): Quoting {
  const quotedRows = lines.flatMap((line) => {
    const content = QUOTED_LINE.exec(line)?.[1];
    if (!content) return [];
    const cells = content.replaceAll('"', '').split(/[,;\t|]/);
    const numbers = cells.filter(isNumeric).length;
    return numbers > 0 && !isNumeric(content) ? { isCertain: numbers > 1 && content.includes('""') } : [];
  });
  const areMany = quotedRows.length > Math.max(1, LEAST_QUOTED_SHARE * lines.length);
  // A spreadsheet may quote only the lines that have quotes in them.
  if (areMany || quotedRows.some(({ isCertain }) => isCertain)) return 'whole lines';
  const has = (pattern: RegExp): boolean => lines.some((line) => line.includes('"') && pattern.test(line));
  return has(ESCAPED_QUOTE) && !has(DOUBLED_QUOTE) ? 'backslash' : 'doubled';
}
