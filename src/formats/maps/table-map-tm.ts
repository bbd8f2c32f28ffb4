import { show } from '../../validate.js';
import { badFile } from '../read-file.js';
import { RECT_FIELDS, SIZE_FIELDS, define, emptyMap, type TableMap } from './table-map-builder.js';

/** The lines that say something, trimmed, with their numbers. */
function* records(text: string): Generator<{ line: string; number: number }> {
  let number = 0;
  for (const [, raw] of text.matchAll(/([^\r\n]*)(?:\r*\n|\r|$)/g)) {
    const line = raw!.trim();
    number++;
    if (line !== '' && !line.startsWith('//')) yield { line, number };
  }
}

function numbers<Field extends string>(
  rest: string,
  fields: readonly Field[],
  fail: (cause: string) => never,
): Record<Field, number> {
  const values = rest.split(/\s+/, fields.length);
  const result = {} as Record<Field, number>;
  fields.forEach((field, i) => {
    const value = values[i];
    if (!value) fail(`the ${field} is missing. The record needs ${fields.join(', ')}`);
    if (!/^[+-]?\d{1,15}$/.test(value)) fail(`the ${field} is ${show(value)}, not a whole number`);
    result[field] = Number(value) + 0;
  });
  return result;
}

/** Reads OpenHoldem's text format. */
export function parseTm(text: string, name: string): TableMap {
  const map = emptyMap();
  let started = false;
  let imageRows = 0;
  let number = 0;
  const fail: (cause: string) => never = (cause) => {
    throw badFile(`${name}, line ${number}`, cause);
  };

  for (const record of records(text)) {
    const { line } = record;
    number = record.number;
    if (!started) {
      if (/^\.o[sh]db1$/i.test(line)) fail('version 1 maps are obsolete. Save it again with a current OpenScrape');
      if (!/^\.o[sh]db2$/i.test(line)) fail(`a table map starts with .osdb2, .ohdb2 or {, not with ${show(line)}`);
      started = true;
    } else if (imageRows > 0) {
      if (!/^[\da-f]+$/i.test(line))
        fail(`the image above needs ${imageRows} more row(s) of hex pixels, not ${show(line)}`);
      imageRows--;
    } else if (!/^[tph]\d*\$/i.test(line)) {
      const [head, letter, key] =
        /^([rzsi])\$(\S+)/i.exec(line) ?? fail(`${show(line)} is no record. Start a comment with //`);
      const rest = line.slice(head.length).trimStart();
      const kind = letter!.toLowerCase();
      if (kind === 'r') define(map.regions, key!, numbers(rest, RECT_FIELDS, fail), fail);
      else if (kind === 'z') define(map.sizes, key!, numbers(rest, SIZE_FIELDS, fail), fail);
      else if (kind === 's') map.strings.set(key!, rest);
      else {
        const { width, height } = numbers(rest, SIZE_FIELDS, fail);
        imageRows = width > 0 ? height : 0;
      }
    }
  }
  if (!started) throw badFile(name, 'it is empty');
  if (imageRows > 0) fail(`the file ends ${imageRows} row(s) before its last image does`);
  return map;
}
