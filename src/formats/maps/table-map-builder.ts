import { isDeepStrictEqual } from 'node:util';
import type { Rect, Size } from '../../contract.js';
import { BASIC_ROLES, type Role } from '../../roles.js';
import { show } from '../../validate.js';
import type { Image } from '../pictures/image.js';

/** The query of a region, in a map of version 2 or 3. */
export interface RegionLook {
  /** The picture's path, from the map's folder. */
  readonly picture?: string;
  /** The picture itself, which `loadTableMap` reads. */
  readonly image?: Image;
  /** 0xRRGGBB */
  readonly color?: number;
  readonly tolerance?: number;
  readonly name?: string;
  readonly role?: Role;
  /** These need version 3. */
  readonly id?: string;
  readonly checked?: boolean;
  readonly selected?: boolean;
  readonly expanded?: boolean;
  readonly enabled?: boolean;
  readonly focused?: boolean;
  /** The names of other regions: the one that this lies in, and its neighbours. */
  readonly in?: string;
  readonly rightOf?: string;
  readonly below?: string;
}

export const STATE_FIELDS = ['checked', 'selected', 'expanded', 'enabled', 'focused'] as const;
export const REGION_REFERENCES = ['in', 'rightOf', 'below'] as const;

export const namesElement = (look: RegionLook): boolean =>
  (['name', 'role', 'id', ...STATE_FIELDS] as const).some((field) => look[field] !== undefined);

/** The earliest version of the JSON map that can hold these regions. */
export function versionFor(looks: Iterable<RegionLook>): 1 | 2 | 3 {
  const isNew = (look: RegionLook): boolean =>
    (['id', ...STATE_FIELDS, ...REGION_REFERENCES] as const).some((field) => look[field] !== undefined) ||
    !(BASIC_ROLES as readonly Role[]).includes(look.role ?? 'generic');
  const all = [...looks];
  return all.some(isNew) ? 3 : all.length > 0 ? 2 : 1;
}

/** Named places in a window. Names are without their `r$`, `z$` or `s$`. */
export interface TableMap {
  /** In client coordinates, as the file has them: an odd one is refused only when it is used. */
  readonly regions: ReadonlyMap<string, Rect>;
  /** `targetsize` is the client size that the regions were drawn for. */
  readonly sizes: ReadonlyMap<string, Size>;
  readonly strings: ReadonlyMap<string, string>;
  /** Only in a map of version 2 or 3. A region with a picture or a name need not be among `regions`. */
  readonly looks?: ReadonlyMap<string, RegionLook>;
}

export const RECT_FIELDS = ['left', 'top', 'right', 'bottom'] as const;
export const SIZE_FIELDS = ['width', 'height'] as const;

export function emptyMap(): { regions: Map<string, Rect>; sizes: Map<string, Size>; strings: Map<string, string> } {
  return { regions: new Map(), sizes: new Map(), strings: new Map() };
}

/** Adds an entry. Saying the same twice is harmless; saying two things leaves no way to choose. */
export function define<T>(entries: Map<string, T>, name: string, value: T, fail: (cause: string) => never): void {
  const before = entries.get(name);
  if (before !== undefined && !isDeepStrictEqual(before, value))
    fail(`${show(name)} is ${show(value)} here, and ${show(before)} above. Remove one`);
  entries.set(name, value);
}
