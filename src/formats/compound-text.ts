import iconv from 'iconv-lite';

/** The encoding whose upper half is the set of 96 characters with this final byte. */
const UPPER_HALVES: Record<string, string> = {
  ...{ A: 'latin1', B: 'iso-8859-2', C: 'iso-8859-3', D: 'iso-8859-4', F: 'iso-8859-7', G: 'iso-8859-6' },
  ...{ H: 'iso-8859-8', L: 'iso-8859-5', M: 'iso-8859-9', T: 'iso-8859-11', V: 'iso-8859-10', Y: 'iso-8859-13' },
  ...{ _: 'iso-8859-14', b: 'iso-8859-15', f: 'iso-8859-16' },
};

/** The encoding that has the two-byte set with this final byte, both bytes with their top bit set. */
const TWO_BYTE_SETS: Record<string, string> = { A: 'gb2312', B: 'euc-jp', C: 'euc-kr' };

const KATAKANA = 'I';

/** An escape sequence, or a run of bytes from one half of the code table. */
const TOKEN =
  // eslint-disable-next-line no-control-regex
  /\x1b%G([^]*?)(?:\x1b%@|$)|\x1b%\/[0-4]([^]{2})|\x1b([ -/]*)([0-~])|\x9b[0-?]*[@-~]|[!-~]+|[\xa0-\xff]+|[^]/y;

function decode(text: string, encoding: string | undefined): string {
  return encoding && iconv.encodingExists(encoding) ? iconv.decode(Buffer.from(text, 'latin1'), encoding) : '\uFFFD';
}

/** An extended segment names its encoding as X fonts do, such as `big5-0` or `microsoft-cp1251`. */
function decodeSegment(segment: string): string {
  const end = segment.indexOf('\x02');
  return decode(segment.slice(end + 1), segment.slice(0, end).replace(/^microsoft-|(hkscs)?-0$/gi, '$1'));
}

/** X11's Compound Text: ISO 2022, where escape sequences choose the character set of each half of the code table. */
export function decodeCompoundText(bytes: Buffer): string {
  const source = bytes.toString('latin1');
  // Null is ASCII.
  const sets: { lower: string | null | undefined; upper: string | undefined } = { lower: null, upper: 'latin1' };
  let text = '';
  for (let at = 0; at < source.length;) {
    TOKEN.lastIndex = at;
    const [token, utf8, length, kind, final] = TOKEN.exec(source)!;
    at += token.length;
    if (utf8 !== undefined) text += decode(utf8, 'utf8');
    else if (length)
      text += decodeSegment(
        source.slice(at, (at += (length.charCodeAt(0) & 127) * 128 + (length.charCodeAt(1) & 127))),
      );
    else if (final) {
      const set = kind === '-' ? UPPER_HALVES[final] : kind!.startsWith('$') ? TWO_BYTE_SETS[final] : undefined;
      if (kind!.endsWith('(')) sets.lower = kind === '(' && final !== KATAKANA ? null : set;
      else sets.upper = kind === ')' && final === KATAKANA ? 'shift_jis' : set;
    } else if (token >= '\xa0') text += decode(token, sets.upper);
    else if (!/^[!-~]/.test(token) || sets.lower === null) text += token.startsWith('\x9b') ? '' : token;
    else
      text += decode(
        token.replace(/./g, (byte) => String.fromCharCode(byte.charCodeAt(0) | 128)),
        sets.lower,
      );
  }
  return text;
}
