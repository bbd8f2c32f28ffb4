import type { Hwnd, Rect } from '../../contract.js';
import { RESOLVERS } from '../../engine/resolve/resolvers.js';
import type { SelectorBase } from '../../engine/resolve/selector.js';
import type { Image } from '../../formats/pictures/image.js';
import type { Role } from '../../roles.js';
import { checkInteger, checkOptions, checkRect, invalid } from '../../validate.js';
import type { Action } from '../action.js';

/** What to look for: a `name`, a `role` or both; a `picture`; or a `rect` with or without a `color`. */
export interface LocatorQuery {
  /** An element's whole name, ignoring case; or a pattern in it. */
  name?: string | RegExp;
  role?: Role;
  /** An image, or the path of a PNG or BMP file. */
  picture?: Image | string | URL;
  /** A client rect. */
  rect?: Rect;
  /** 0xRRGGBB, which all of the rect has to have. */
  color?: number;
  /** The client rect to search. Default: the whole window, and its popups. */
  within?: Rect;
  /** 0 to 255, for each channel of each pixel. Default 16. */
  tolerance?: number;
  /** Which of several matches, from 0, in reading order. */
  nth?: number;
}

/** A query that has been checked. Its selector can depend on a file, or on the window's size. */
export interface SelectorSource {
  readonly hwnd: Hwnd;
  load(action: Action): Promise<SelectorBase>;
}

const KIND_FIELDS = [...new Set(Object.values(RESOLVERS).flatMap(({ fields }) => [...fields.own, ...fields.optional]))];

export function readQuery(hwnd: Hwnd, given: LocatorQuery): SelectorSource {
  const query = checkOptions('query', given as Record<string, unknown>, [...KIND_FIELDS, 'within', 'nth']);
  const has = (field: string): boolean => query[field] !== undefined;
  const [chosen, rival] = Object.entries(RESOLVERS).filter(([, { fields }]) => fields.own.some(has));
  if (!chosen || rival)
    throw invalid(
      'query',
      Object.keys(query),
      'one of a name or role, a picture and a rect. Narrow it down with within',
    );
  const [kind, resolver] = chosen;
  const stray = KIND_FIELDS.find((field) => has(field) && !Object.values(resolver.fields).flat().includes(field));
  if (stray) throw invalid(stray, query[stray], `left out of a query by ${resolver.fields.own.find(has)}`);
  const scope = { hwnd, within: has('within') ? checkRect('within', query.within) : null };
  const nth = has('nth') ? checkInteger('nth', query.nth, 0, Number.MAX_SAFE_INTEGER) : null;
  const loadOwn = resolver.parse(query);
  return { hwnd, load: async () => ({ ...(await loadOwn()), kind, scope, nth }) };
}
