import { isUtf8 } from 'node:buffer';
import { isDeepStrictEqual } from 'node:util';
import iconv from 'iconv-lite';
import type { Size } from '../../../contract.js';
import { show } from '../../../validate.js';
import { decodeText, utf16Order } from '../../decode-text.js';
import { badFile } from '../../read-file.js';
import { isJsonMap, parseTableMap } from '../table-map.js';
import { editJson } from './edit-json.js';
import { editTm } from './edit-tm.js';
import { regionsOf, type RegionDraft } from './edits.js';

export interface MapSource {
  readonly bytes: Buffer;
  readonly name: string;
  readonly encoding?: string;
}

/** An empty map for a window of this size, in the format that its name suggests. */
export function newMap(name: string, { width, height }: Size): Buffer {
  if (/\.tm$/i.test(name)) return Buffer.from(`.osdb2\r\n\r\nz$targetsize ${width} ${height}\r\n\r\n`);
  return Buffer.from(`{\n  "version": 1,\n  "sizes": { "targetsize": [${width}, ${height}] },\n  "regions": {}\n}\n`);
}

const textOf = ({ bytes, name, encoding }: MapSource): string => decodeText(bytes, name, { encoding, onGuess() {} });

export const takesLooks = (source: MapSource): boolean => isJsonMap(textOf(source));

/** The file's code units as characters, and back, so that no byte is ever reinterpreted. */
function unitsOf({ bytes, encoding }: MapSource): {
  raw: string;
  toRaw: (text: string) => string;
  toBytes: (raw: string) => Buffer;
} {
  const order = utf16Order(bytes);
  const ordered = (own: Buffer): Buffer => (order === 'big' ? Buffer.from(own).swap16() : own);
  if (order)
    return {
      raw: ordered(bytes).toString('utf16le'),
      toRaw: (text) => text,
      toBytes: (raw) => ordered(Buffer.from(raw, 'utf16le')),
    };
  const raw = bytes.toString('latin1');
  const own = raw.startsWith('ï»¿') ? 'utf8' : (encoding ?? (isUtf8(bytes) ? 'utf8' : 'windows-1252'));
  return {
    raw,
    toRaw: (text) => iconv.encode(text, own).toString('latin1'),
    toBytes: (changed) => Buffer.from(changed, 'latin1'),
  };
}

/** The bytes of a map with these regions in place of its own. They are read back, and refused unless they say just that. */
export function editMap(source: MapSource, drafts: readonly RegionDraft[]): Buffer {
  const { name, encoding } = source;
  const read = (text: string): RegionDraft[] => regionsOf(parseTableMap(text, name));
  const [text, { raw, toRaw, toBytes }] = [textOf(source), unitsOf(source)];
  let edited: string;
  if (isJsonMap(text)) {
    const start = raw.indexOf(toRaw(text));
    if (start < 0) throw badFile(name, 'it mixes encodings. Save it as UTF-8 first');
    edited = raw.slice(0, start) + toRaw(editJson(text, read(text), drafts)) + raw.slice(start + toRaw(text).length);
  } else {
    const odd = drafts.find((draft) => draft.look || !draft.rect || /\s/.test(draft.name));
    if (odd)
      throw badFile(
        name,
        `a .tm map holds only rects, under names without spaces, so it cannot hold ${show(odd.name)}`,
      );
    edited = editTm(raw, text, drafts, toRaw);
  }
  const bytes = toBytes(edited);
  const saved = new Map(read(textOf({ bytes, name, encoding })).map((region) => [region.name, region]));
  const lost = drafts.find((draft) => !isDeepStrictEqual(saved.get(draft.name), { ...draft, from: draft.name }));
  if (!lost && saved.size === drafts.length) return bytes;
  throw badFile(
    name,
    `its layout or encoding cannot hold ${lost ? show(lost.name) : 'these regions'}. Nothing was saved`,
  );
}
