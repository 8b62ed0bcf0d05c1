// The quick way for the cells that make up nearly all of a large file.

const [ZERO, POINT, MINUS] = ['0', '.', '-'].map((character) => character.charCodeAt(0));
/** With no more digits, the integer and its power of ten are exact, so their quotient is correctly rounded. */
const MOST_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: MOST_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

/** The value of digits with at most a minus and a decimal point. NaN for all else, and for 1.234, whose point may separate thousands. */
export function readPlainNumber(cell: string): number {
  const start = cell.charCodeAt(0) === MINUS ? 1 : 0;
  let digits = 0;
  let pointAt = -1;
  for (let at = start; at < cell.length; at++) {
    const code = cell.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) digits = 10 * digits + (code - ZERO);
    else if (code === POINT && pointAt < 0) pointAt = at;
    else return NaN;
  }
  const decimals = pointAt < 0 ? 0 : cell.length - pointAt - 1;
  const whole = (pointAt < 0 ? cell.length : pointAt) - start;
  const isAmbiguous = decimals === 3 && whole <= 3 && cell.charCodeAt(start) !== ZERO;
  if (whole === 0 || whole + decimals > MOST_DIGITS || isAmbiguous) return NaN;
  return (start === 1 ? -digits : digits) / POWERS_OF_TEN[decimals];
}
