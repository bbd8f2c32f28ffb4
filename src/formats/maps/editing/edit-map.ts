import { isUtf8 } from 'node:buffer';
import { isDeepStrictEqual } from 'node:util';
import iconv from 'iconv-lite';
import type { Size } from '../../../contract.js';
import { show } from '../../../validate.js';
import { decodeText, utf16Order } from '../../decode-text.js';
import { badFile } from '../../read-file.js';
import { JsonFile } from '../../json.js';
import { isJsonMap, parseMapText } from '../table-map.js';
import { editJson, setJsonSize } from './edit-json.js';
import { editTm, setTmSize } from './edit-tm.js';
import { regionsOf, type RegionDraft } from './edits.js';

export interface MapSource {
  readonly bytes: Buffer;
  readonly name: string;
  readonly encoding?: string;
}

/** An empty map, in the format that its name suggests. */
export const newMap = (name: string): Buffer =>
  Buffer.from(/\.tm$/i.test(name) ? '.osdb2\r\n\r\n' : '{\n  "version": 1,\n  "regions": {}\n}\n');

const textOf = ({ bytes, name, encoding }: MapSource): string => decodeText(bytes, name, { encoding, onGuess() {} });

/** A map's regions in the file's order, its size if it has a usable one, and whether its format holds appearances. */
export function readMap(source: MapSource): { regions: RegionDraft[]; size: Size | null; takesLooks: boolean } {
  const text = textOf(source);
  const [map, takesLooks] = [parseMapText(text, source.name), isJsonMap(text)];
  const regions = regionsOf(map);
  if (takesLooks) {
    const file = new JsonFile(text, source.name);
    const [, section] = file.members(file.root, 'a table map').find(([key]) => key === 'regions')!;
    const order = new Map(file.members(section, 'regions').map(([name], i) => [name, i]));
    regions.sort((a, b) => order.get(a.name)! - order.get(b.name)!);
  }
  const size = map.sizes.get('targetsize');
  return { regions, size: size?.width && size.height ? size : null, takesLooks };
}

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

/** The bytes of a map with these regions in place of its own, and this `targetsize` if one is given. They are read back, and refused unless they say just that. */
export function editMap(source: MapSource, drafts: readonly RegionDraft[], size: Size | null = null): Buffer {
  const { name, encoding } = source;
  const read = (text: string): RegionDraft[] => regionsOf(parseMapText(text, name));
  const [text, { raw, toRaw, toBytes }] = [textOf(source), unitsOf(source)];
  const newSize = size && !isDeepStrictEqual(size, readMap(source).size) ? size : null;
  let edited: string;
  if (isJsonMap(text)) {
    const start = raw.indexOf(toRaw(text));
    if (start < 0) throw badFile(name, 'it mixes encodings. Save it as UTF-8 first');
    const json = editJson(newSize ? setJsonSize(text, newSize) : text, read(text), drafts);
    edited = raw.slice(0, start) + toRaw(json) + raw.slice(start + toRaw(text).length);
  } else {
    const odd = drafts.find((draft) => draft.look || !draft.rect || /\s/.test(draft.name));
    if (odd)
      throw badFile(
        name,
        `a .tm map holds only rects, under names without spaces, so it cannot hold ${show(odd.name)}`,
      );
    edited = editTm(raw, text, drafts, toRaw);
    if (newSize) edited = setTmSize(edited, newSize);
  }
  const bytes = toBytes(edited);
  const readBack = readMap({ bytes, name, encoding });
  if (size && !isDeepStrictEqual(size, readBack.size))
    throw badFile(name, 'its layout cannot hold the size. Nothing was saved');
  const saved = new Map(readBack.regions.map((region) => [region.name, region]));
  const lost = drafts.find((draft) => !isDeepStrictEqual(saved.get(draft.name), { ...draft, from: draft.name }));
  if (!lost && saved.size === drafts.length) return bytes;
  throw badFile(
    name,
    `its layout or encoding cannot hold ${lost ? show(lost.name) : 'these regions'}. Nothing was saved`,
  );
}
