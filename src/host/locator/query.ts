import type { Hwnd, Rect } from '../../contract.js';
import type { ElementNode } from '../../desktop/ports/index.js';
import { RESOLVERS } from '../../engine/resolve/resolvers.js';
import type { Filter, SelectorBase } from '../../engine/resolve/selector.js';
import type { Image } from '../../formats/pictures/image.js';
import type { Role } from '../../roles.js';
import { checkInteger, checkOptions, checkRect, invalid } from '../../validate.js';
import type { Action } from '../action.js';

/** What to look for: an element, by any of its fields; a `picture`; or a `rect` with or without a `color`. */
export interface LocatorQuery {
  /** An element's whole name or its label, ignoring case; or a pattern in it. */
  name?: string | RegExp;
  role?: Role;
  /** The program's own name for an element: its AutomationId, accessible id or HTML id. */
  id?: string;
  checked?: boolean;
  selected?: boolean;
  expanded?: boolean;
  enabled?: boolean;
  focused?: boolean;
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
  /** Which of several matches in view, from 0, in reading order. */
  nth?: number;
}

/** The window to search. */
export interface WindowSource {
  readonly hwnd: Hwnd;
  /** Comes before each search. It can change `hwnd`, or throw if the window has gone. */
  readonly follow?: (action: Action) => Promise<void>;
}

/** A query that has been checked. Its selector can depend on a file, or on the window's size. */
export interface SelectorSource extends WindowSource {
  load(action: Action): Promise<SelectorBase>;
}

export const sourceIn = (window: WindowSource, load: SelectorSource['load']): SelectorSource => ({
  get hwnd() {
    return window.hwnd;
  },
  follow: window.follow,
  load,
});

/** The source of each locator. */
export const sources: WeakMap<object, SelectorSource> = new WeakMap();

export function sourceOf(name: string, locator: unknown): SelectorSource {
  const source = sources.get(locator as object);
  if (source) return source;
  throw invalid(name, locator, 'a locator');
}

const KIND_FIELDS = [...new Set(Object.values(RESOLVERS).flatMap(({ fields }) => [...fields.own, ...fields.optional]))];
const SIDES = ['rightOf', 'below'] as const;

export function readQuery(where: Hwnd | WindowSource, given: LocatorQuery, parent?: SelectorSource): SelectorSource {
  const window = typeof where === 'number' ? { hwnd: where } : where;
  const query = checkOptions('query', given as Record<string, unknown>, [...KIND_FIELDS, 'within', 'nth', ...SIDES]);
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
  const within = has('within') ? checkRect('within', query.within) : null;
  const nth = has('nth') ? checkInteger('nth', query.nth, 0, Number.MAX_SAFE_INTEGER) : null;
  const sides = SIDES.filter(has).map((side) => ({ side, source: sourceOf(side, query[side]) }));
  const foreign = sides.find(({ source }) => source.hwnd !== window.hwnd);
  if (foreign) throw invalid(foreign.side, "another window's locator", 'a locator of the same window');
  const loadOwn = resolver.parse(query);
  return sourceIn(window, async (action) => {
    const outer = await (parent ? parent.load(action) : window.follow?.(action));
    const neighbours = await Promise.all(
      sides.map(async ({ side, source }) => ({ side, of: await source.load(action) })),
    );
    const scope = { hwnd: window.hwnd, within, parent: outer || undefined };
    return { ...(await loadOwn()), kind, scope, nth, ...(sides.length > 0 && { neighbours }) };
  });
}

/** A source whose selector has some more fields of its kind. */
export const extend = (source: SelectorSource, fields: object): SelectorSource =>
  sourceIn(source, async (action) => ({ ...(await source.load(action)), ...fields }));

/** For the gestures that are about no element. */
export const wholeWindow = (window: WindowSource): SelectorSource =>
  readQuery(window, { rect: { left: 0, top: 0, right: 0, bottom: 0 } });

/** Stands for one element that a driver has seen, for as long as that keeps its role and its name. */
export const pinned = (
  window: WindowSource,
  { key, role, name }: ElementNode,
  { keepsName = true } = {},
): SelectorSource => extend(readQuery(window, { role, name: (keepsName && name) || undefined }), { key });

/** A source whose matches are narrowed further. A query's `nth` would count before that, so the two exclude each other. */
export const refine = (
  source: SelectorSource,
  load: (action: Action) => Promise<Filter | { index: number }>,
): SelectorSource =>
  sourceIn(source, async (action) => {
    const selector = await source.load(action);
    if (selector.nth !== null)
      throw invalid('nth', selector.nth, 'left out of a query that is filtered or indexed. Call nth() instead');
    return { ...selector, refinements: [...(selector.refinements ?? []), await load(action)] };
  });
