// Guesses the encoding of a file that has no byte-order mark. A table has too few words for statistics alone,
// so the encodings in which its words look like words are found first, and chardet chooses among those.
import { analyse } from 'chardet';
import { maxBy, sum } from '../../common/arrays';
import { findCodec } from './codecs';

interface Guess {
  readonly encoding: string;
  /** What chardet calls it. */
  readonly names: RegExp;
  /** `bytes` has a character for each byte of `text`. */
  readonly suits: (text: string, bytes: string) => boolean;
}

const SNIFFED_BYTES = 4096;
const MOST_WORDS = 500;
const WORD_REACH = 40;
/** The confidence that chardet gives to anything that it cannot rule out. */
const NO_IDEA = 10;
/** Windows-1252 is by far the commonest, so another needs this much more confidence. */
const LEAD = { times: 1.5, plus: 5 };

const GARBLED = /[\p{Cc}\ufffd]|\p{Ll}(?![A-Z])\p{Lu}|\p{L}[^\p{L}\p{M}\p{ASCII}\p{Pd}\s’´·°]+\p{L}/u;
const isLatin = (text: string): boolean =>
  !GARBLED.test(text.replaceAll('µ', '')) && !/\P{ASCII}{5}|^\P{ASCII}{3,}$|[¦¨¬¯¶¸]|[¼½¾]\p{L}/u.test(text);
/** Western languages have these letters only at the end of a word. */
const isWestern = (text: string): boolean => isLatin(text) && !/[ìù]\p{L}/u.test(text);
const isOtherAlphabet = (text: string): boolean =>
  !GARBLED.test(text) && !/[a-z]\P{ASCII}|\P{ASCII}[a-z]|\P{ASCII}[^\p{L}\p{M}\p{ASCII}°№»]/iu.test(text);
/** `pair` matches the two bytes of an everyday character. */
const madeOf = (pair: string): Guess['suits'] => {
  const pattern = new RegExp(`^(?:[ -~]|${pair})*$`);
  return (text, bytes) => !text.includes('\ufffd') && pattern.test(bytes);
};

/** Of two that are equally likely, the first is taken. */
const GUESSES: readonly Guess[] = [
  { encoding: 'windows-1252', names: /1252|8859-1$/, suits: isWestern },
  { encoding: 'windows-1250', names: /1250|8859-2/, suits: isLatin },
  { encoding: 'iso-8859-2', names: /1250|8859-2/, suits: isLatin },
  { encoding: 'windows-1254', names: /1254|8859-9/, suits: isLatin },
  { encoding: 'windows-1257', names: /1257/, suits: isLatin },
  { encoding: 'shift_jis', names: /Shift_JIS/, suits: madeOf('[\x81-\x83\x87-\x98].') },
  { encoding: 'euc-kr', names: /EUC-KR/, suits: madeOf('[\xa1\xb0-\xc8][\xa1-\xfe]') },
  { encoding: 'gbk', names: /GB18030/, suits: madeOf('[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]') },
  { encoding: 'big5', names: /Big5/, suits: madeOf('[\xa1-\xc6].') },
  { encoding: 'euc-jp', names: /EUC-JP/, suits: madeOf('[\xa1-\xa5\xb0-\xcf][\xa1-\xfe]') },
  { encoding: 'windows-1251', names: /1251/, suits: isOtherAlphabet },
  { encoding: 'koi8-r', names: /KOI8/, suits: isOtherAlphabet },
  { encoding: 'ibm866', names: /866/, suits: isOtherAlphabet },
  { encoding: 'iso-8859-5', names: /8859-5/, suits: isOtherAlphabet },
  { encoding: 'windows-1253', names: /1253|8859-7/, suits: isOtherAlphabet },
  { encoding: 'windows-1255', names: /1255|8859-8/, suits: isOtherAlphabet },
  { encoding: 'windows-1256', names: /1256/, suits: isOtherAlphabet },
];
/** A rare character or a foreign name may spoil this share of the words. */
const SPOILED_SHARE = 0.1;

/** A table is mostly ASCII, so in UTF-16 every other byte is zero. */
export function wideEncodingOf(bytes: Uint8Array): string | undefined {
  const sample = bytes.subarray(0, SNIFFED_BYTES);
  const zeros = [0, 0];
  for (let at = sample.indexOf(0); at >= 0; at = sample.indexOf(0, at + 1)) zeros[at % 2]++;
  if (zeros[1] > sample.length / 8 && zeros[0] < zeros[1] / 4) return 'utf-16le';
  return zeros[0] > sample.length / 8 && zeros[1] < zeros[0] / 4 ? 'utf-16be' : undefined;
}

/** For bytes that are not valid UTF-8. They still count as that if no more than half their words are spoiled. */
export function guessEncoding(bytes: Uint8Array): string {
  const words = foreignWords(bytes);
  const joined = Uint8Array.from(words.join(' '), (character) => character.charCodeAt(0));
  const spoiled = new TextDecoder()
    .decode(joined)
    .split(' ')
    .filter((word) => word.includes('\ufffd'));
  if (spoiled.length <= words.length / 2) return 'utf-8';

  const suited = GUESSES.map(({ encoding, suits }) => {
    const texts = [...(findCodec(encoding)?.decode([joined]) ?? [])].join('').split(' ');
    return sum(words.map((word, index) => Number(index < texts.length && suits(texts[index], word))));
  });
  const least = Math.max(...suited) - SPOILED_SHARE * words.length;
  const matches = analyse(joined).filter(({ confidence }) => confidence > NO_IDEA);
  const confidenceIn = (guess: Guess): number => {
    const confidence = matches.find(({ name }) => guess.names.test(name))?.confidence ?? 0;
    return guess === GUESSES[0] ? LEAD.times * confidence + LEAD.plus : confidence;
  };
  return (
    maxBy(
      GUESSES.filter((_, index) => suited[index] >= least),
      confidenceIn,
    ) ?? GUESSES[0]
  ).encoding;
}

/** The distinct words that are not plain ASCII, with a character for each byte. */
function foreignWords(bytes: Uint8Array): string[] {
  // No byte below @ is part of a longer character in any of these encodings.
  const isInWord = (at: number): boolean => bytes[at] >= 0x40;
  const words = new Set<string>();
  for (let at = 0; at < bytes.length && words.size < MOST_WORDS; at++) {
    if (bytes[at] < 0x80) continue;
    let start = at;
    while (isInWord(start - 1) && at - start < WORD_REACH) start--;
    while (isInWord(at)) at++;
    if (at - start <= 4 * WORD_REACH) words.add(String.fromCharCode(...bytes.subarray(start, at)));
  }
  return [...words];
}
