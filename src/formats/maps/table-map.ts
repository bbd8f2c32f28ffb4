import { types } from 'node:util';
import { warn } from '../../errors.js';
import { checkOptions, invalid } from '../../validate.js';
import { checkEncoding, decodeText } from '../decode-text.js';
import { MIB, readLimited, tooLarge } from '../read-file.js';
import { withPictures } from './map-pictures.js';
import type { TableMap } from './table-map-builder.js';
import { parseJsonMap } from './table-map-json.js';
import { parseTm } from './table-map-tm.js';

export type { TableMap };

export interface TableMapOptions {
  /** Such as `'windows-1251'`, `'gbk'` or `'cp949'`. Default: UTF-8 or UTF-16, and otherwise a guess. */
  encoding?: string;
}

/** A map as it was read from a file. */
export interface LoadedTableMap extends TableMap {
  /** The guesses that reading the file took, and a `targetsize` that turns the size check off. Each is also a process warning. */
  readonly warnings: readonly string[];
}

export const MAX_MAP_BYTES = 64 * MIB;

/** Either form may start with comments. */
export const isJsonMap = (text: string): boolean => /[{[]/.test(/^[^\S\r\n]*(?!\/\/)(\S)/m.exec(text)?.[1] ?? '');

export const parseMapText = (text: string, name: string): TableMap =>
  isJsonMap(text) ? parseJsonMap(text, name) : parseTm(text, name);

/** Reads an OpenHoldem `.tm` map or its JSON form, whichever the bytes are. Errors call the file `name`. */
export function parseTableMap(bytes: Uint8Array | string, options?: TableMapOptions): LoadedTableMap;
export function parseTableMap(bytes: Uint8Array | string, name?: string, options?: TableMapOptions): LoadedTableMap;
export function parseTableMap(
  bytes: Uint8Array | string,
  second?: string | TableMapOptions,
  third?: TableMapOptions,
): LoadedTableMap {
  const [name = 'The table map', options] = typeof second === 'object' ? [undefined, second] : [second, third];
  const encoding = readEncoding(options);
  if (typeof bytes !== 'string' && !types.isUint8Array(bytes))
    throw invalid('bytes', bytes, 'a Uint8Array or a string');
  if (bytes.length > MAX_MAP_BYTES) throw tooLarge(name, MAX_MAP_BYTES);
  const warnings: string[] = [];
  const onGuess = (note: string): void => void warnings.push(note);
  const text =
    typeof bytes === 'string' ? bytes.replace(/^\uFEFF/, '') : decodeText(bytes, name, { encoding, onGuess });
  const map = parseMapText(text, name);
  const size = map.sizes.get('targetsize');
  if (size && !(size.width && size.height))
    warnings.push(
      `${name} has a targetsize of ${size.width}×${size.height}, so its regions are pressed in a window of any size. Set the size, as in mousewright edit, or remove it.`,
    );
  for (const warning of warnings) warn(warning);
  // Not enumerable: two files that say the same are equal maps.
  return Object.defineProperty(map, 'warnings', { value: warnings }) as LoadedTableMap;
}

/** `paths.map(loadTableMap)` passes an index and a list where the options are. */
function readEncoding(options: unknown): string | undefined {
  if (options === undefined || options === null || typeof options === 'number' || Array.isArray(options))
    return undefined;
  return checkEncoding(checkOptions('options', options as TableMapOptions, ['encoding']).encoding);
}

export function loadTableMap(path: string | URL, options?: TableMapOptions): Promise<LoadedTableMap>;
export function loadTableMap(path: string | URL): Promise<LoadedTableMap>;
export async function loadTableMap(path: string | URL, options?: TableMapOptions): Promise<LoadedTableMap> {
  const encoding = readEncoding(options);
  const map = parseTableMap(await readLimited(path, MAX_MAP_BYTES), String(path), { encoding });
  return map.looks ? Object.assign(map, { looks: await withPictures(map.looks, path) }) : map;
}
