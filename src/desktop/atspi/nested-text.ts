// A web element's text has one character in place of each element inside it.
import type { Ref } from '../linux/bus.js';
import { CALLS, isObject, KIND } from './protocol.js';
import type { Reader } from './reader.js';

export const EMBEDDED = '\ufffc';
const MAX_DEPTH = 32;
/** What these hold is their value, and no part of the text around them. */
const FIELDS = [KIND.comboBox, KIND.entry, KIND.passwordText, KIND.slider, KIND.spinButton];

/** `text` is that of `ref`. The result has the text of the elements inside it too, and each block on a line of its own. */
export function withNestedText(reader: Reader, ref: Ref, text: string, depth: number = 0): string {
  const [first = '', ...rest] = text.split(EMBEDDED);
  if (rest.length === 0 || depth === MAX_DEPTH) return [first, ...rest].join('');
  const links = reader.callAll<Ref>(rest.map((_, i) => CALLS.link(ref, i)));
  const targets = reader.callAll<Ref>(links.filter(isObject).map(CALLS.linkedObject));
  const children = links.map((link) => (isObject(link) ? targets.shift() : null));
  reader.ask(children.filter(isObject), 'kind', 'attributes', 'length');
  const lines = [first];
  let isAfterBlock = false;
  function append(piece: string, isBlock: boolean): void {
    if (!piece && !isBlock) return;
    const startsLine = (isBlock || isAfterBlock) && (isAfterBlock || lines.at(-1) !== '');
    if (startsLine) lines.push(piece);
    else lines[lines.length - 1] += piece;
    isAfterBlock = isBlock;
  }
  for (const [i, child] of children.entries()) {
    if (isObject(child) && !FIELDS.includes(reader.one(child, 'kind')!)) {
      const display = reader.one(child, 'attributes')?.find(([name]) => name === 'display')?.[1] ?? 'inline';
      const isBlock = !display.startsWith('inline');
      const inner = withNestedText(reader, child, reader.texts([child])[0] ?? '', depth + 1);
      // An editor keeps a line break in a paragraph that is empty.
      append(isBlock ? inner.replace(/\n$/, '') : inner, isBlock);
    }
    append(rest[i]!, false);
  }
  return lines.join('\n');
}
