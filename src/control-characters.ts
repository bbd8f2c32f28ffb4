// Titles, names and output come from other programs and from files. They must not drive a terminal or reorder its text.

const CONTROL_CHARACTERS = /[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu;
const SHORT_ESCAPES: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

const escapeOf = (character: string): string =>
  SHORT_ESCAPES[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** Text as one line, with each control character written as JSON's escape for it. */
export const escapeLine = (text: string): string => text.replace(CONTROL_CHARACTERS, escapeOf);

/** Like `escapeLine`, but line feeds stay. The result of `JSON.stringify` still parses to the same value. */
export const escapeLines = (text: string): string => text.split('\n').map(escapeLine).join('\n');
