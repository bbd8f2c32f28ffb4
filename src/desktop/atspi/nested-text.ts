// A web element's text has one character in place of each element inside it.
import type { Ref } from '../linux/bus.js';
import { MAX_DEPTH } from './node.js';
import { CALLS, isObject } from './protocol.js';
import type { Reader } from './reader.js';
import { FIELDS } from './roles.js';

export const EMBEDDED = '\ufffc';

/** `text` is that of `ref`. The result has the text of the elements inside it too, and each block on a line of its own. */
export function withNestedText(reader: Reader, ref: Ref, text: string, depth: number = 0): string {
  const [first = '', ...rest] = text.split(EMBEDDED);
  if (rest.length === 0) return first;
  if (depth === MAX_DEPTH) return reader.doubt(`its text is nested more than ${MAX_DEPTH} deep`, first);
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
    // What a field holds is its value, and no part of the text around it.
    if (isObject(child) && !FIELDS.includes(reader.one(child, 'kind')!)) {
      const display = reader.attribute(child, 'display') ?? 'inline';
      const isBlock = !display.startsWith('inline');
      const inner = withNestedText(reader, child, reader.texts([child])[0] ?? '', depth + 1);
      // An editor keeps a line break in a paragraph that is empty.
      append(isBlock ? inner.replace(/\n$/, '') : inner, isBlock);
    }
    append(rest[i]!, false);
  }
  return lines.join('\n');
}
