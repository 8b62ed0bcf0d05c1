// Guesses the encoding of a file that has no byte-order mark. A table has too few words for statistics alone,
// so the encodings in which its words look like words are found first, and chardet chooses among those.
import { analyse } from 'chardet';
import { countWhere, maxBy } from '../../common/arrays';
import { findCodec } from './codecs';

interface Guess {
  readonly encoding: string;
  /** What chardet calls it. */
  readonly names: RegExp;
  /** `bytes` has a character for each byte of `text`. */
  readonly suits: (text: string, bytes: string) => boolean;
  /** A test of all the words together. */
  readonly suitsAll?: (text: string) => boolean;
}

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

/** Chinese in GBK is often valid EUC-KR too, but then most of its syllables are ones that Korean hardly uses. */
const EVERYDAY_HANGUL = `가각간갈감갑값강개객거건걸검것게겨격견결겸경계고곡곤골공과곽관광교구국군굴궁권귀규균귤그극근글금급기긴길김
나낙난날남납낭내냉너널넓네녀년념녕노녹논농높뇌누눈뉴느는늘능니님다단달담답당대댁더덕데도독돈돌동돼되된두둔둘드득든들등디
라락란람랑래랜량러런레렌려력련렬령례로록론롯료룡루류륙률륭르른를름릉리린릴림립링마막만많말맛망매맥머먹메멘며면명모목몸몽묘무묵문물므미민밀및
바박반받발밤밥방배백버번벌범법베변별병보복본볼봄봉부북분불브블비빈빙빛사삭산살삼상새색생샘서석선설섬섭성세센셀션소속손솔송쇄쇠수숙순술숭스슬습승시식신실심십쌀
아악안알암압앙애액야약양어억언얼엄업없었에엔여역연열염엽영예오옥온올옹와완왕외요욕용우욱운울움웅워원월위유육윤율융으은을음읍응의이익인일임입있
자작잔잠잡장재쟁저적전절점접정제조족존졸종좌주죽준줄중즈즉즐증지직진질집징차착찬찰참창채책처척천철첨첫청체초촉촌총최추축춘출충취츠측층치친칠침칭
카칼캐커컴케코콘콜콩크큰클키타탁탄탈탐탑탕태택터테텔토톤통퇴투트특티팀파판팔패퍼페편평폐포폭표풍품프플피필하학한할함합항해핵행향허헌험혁현혈협형혜호혹혼홍화확환활황회획횟효후훈휘휴흑흥희히힘`;
const isKorean = (text: string): boolean => {
  const syllables = text.match(/\p{Script=Hangul}/gu) ?? [];
  return 2 * syllables.filter((syllable) => EVERYDAY_HANGUL.includes(syllable)).length > syllables.length;
};

/** Of two that are equally likely, the first is taken. */
const GUESSES: readonly Guess[] = [
  { encoding: 'windows-1252', names: /1252|8859-1$/, suits: isWestern },
  { encoding: 'windows-1250', names: /1250|8859-2/, suits: isLatin },
  { encoding: 'iso-8859-2', names: /1250|8859-2/, suits: isLatin },
  { encoding: 'windows-1254', names: /1254|8859-9/, suits: isLatin },
  { encoding: 'windows-1257', names: /1257/, suits: isLatin },
  { encoding: 'shift_jis', names: /Shift_JIS/, suits: madeOf('[\x81-\x83\x87-\x98].') },
  { encoding: 'euc-kr', names: /EUC-KR/, suits: madeOf('[\xa1\xb0-\xc8][\xa1-\xfe]'), suitsAll: isKorean },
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
export function wideEncodingOf(sample: Uint8Array): string | undefined {
  const zeros = [0, 0];
  for (let at = sample.indexOf(0); at >= 0; at = sample.indexOf(0, at + 1)) zeros[at % 2]++;
  if (zeros[1] > sample.length / 8 && zeros[0] < zeros[1] / 4) return 'utf-16le';
  return zeros[0] > sample.length / 8 && zeros[1] < zeros[0] / 4 ? 'utf-16be' : undefined;
}

/** For bytes that are not valid UTF-8. They still count as that if no more than half their words are spoiled. */
export function guessEncoding(bytes: Uint8Array): string {
  const words = foreignWords(bytes);
  const joined = Uint8Array.from(words.join(' '), (character) => character.charCodeAt(0));
  const asUtf8 = new TextDecoder().decode(joined).split(' ');
  const spoiled = asUtf8.filter((word) => word.includes('\ufffd'));
  if (spoiled.length <= words.length / 2) return 'utf-8';

  const suited = GUESSES.map(({ encoding, suits, suitsAll }) => {
    const texts = [...(findCodec(encoding)?.decode([joined]) ?? [])].join('').split(' ');
    if (suitsAll?.(texts.join()) === false) return 0;
    return countWhere(words.length, (index) => index < texts.length && suits(texts[index], words[index]));
  });
  const least = Math.max(...suited) - SPOILED_SHARE * words.length;
  const matches = analyse(joined).filter(({ confidence }) => confidence > NO_IDEA);
  const confidenceIn = (guess: Guess): number => {
    const confidence = matches.find(({ name }) => guess.names.test(name))?.confidence ?? 0;
    return guess === GUESSES[0] ? LEAD.times * confidence + LEAD.plus : confidence;
  };
  const plausible = GUESSES.filter((_, index) => suited[index] >= least);
  return (maxBy(plausible, confidenceIn) ?? GUESSES[0]).encoding;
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
