import type { Hwnd, Rect } from '../../contract.js';
import type { Selector } from '../../engine/resolve/selector.js';
import type { Refusal } from '../../errors.js';
import { convert, type Image } from '../../formats/pictures/image.js';
import { loadPicture } from '../../formats/pictures/picture.js';
import { ROLES, type Role } from '../../roles.js';
import { checkChoice, checkInteger, checkOptions, checkRect, invalid } from '../../validate.js';
import { checkTolerance } from '../../vision/find.js';
import { checkPicture } from '../../vision/pattern.js';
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
  /** The client rect to look in. Default: the whole window, and its popups. */
  within?: Rect;
  /** 0 to 255, for each channel of each pixel. Default 16. */
  tolerance?: number;
  /** Which of several matches, from 0, in reading order. */
  nth?: number;
}

/** A query that has been checked. What it stands for can depend on a file, or on the window's size. */
export interface SelectorSource {
  readonly hwnd: Hwnd;
  resolve(action: Action): Promise<Selector | Refusal>;
}

/** Gives a copy of the picture, which is read when it is first needed. */
function pictureSource(picture: unknown): () => Promise<Image> {
  if (typeof picture !== 'string' && !(picture instanceof URL)) {
    const copy = convert(checkPicture('picture', picture), 'bgra');
    return async () => copy;
  }
  let loaded: Image | undefined;
  return async () => (loaded ??= convert(checkPicture(String(picture), await loadPicture(picture)), 'bgra'));
}

export function readQuery(hwnd: Hwnd, query: LocatorQuery): SelectorSource {
  const { name, role, picture, rect, color, within, tolerance, nth } = checkOptions('query', query, [
    'name',
    'role',
    'picture',
    'rect',
    'color',
    'within',
    'tolerance',
    'nth',
  ]);
  const naming = name ?? role;
  if ([naming, picture, rect].filter((way) => way !== undefined).length !== 1)
    throw invalid(
      'query',
      Object.keys(query),
      'one of a name or role, a picture and a rect. Narrow it down with within',
    );
  if (naming !== undefined && tolerance !== undefined)
    throw invalid('tolerance', tolerance, 'given with a picture or a color');
  if (color !== undefined && !rect) throw invalid('color', color, 'given with a rect');
  const common = {
    hwnd,
    within: within === undefined ? null : checkRect('within', within),
    nth: nth === undefined ? null : checkInteger('nth', nth, 0, Number.MAX_SAFE_INTEGER),
    tolerance: checkTolerance(tolerance),
    limitMs: 0,
  };
  if (naming !== undefined) {
    if (name !== undefined && typeof name !== 'string' && !(name instanceof RegExp))
      throw invalid('name', name, 'a string or a RegExp');
    const selector = {
      ...common,
      name: name ?? null,
      role: role === undefined ? null : checkChoice('role', role, ROLES),
    };
    return { hwnd, resolve: async () => selector };
  }
  if (picture !== undefined) {
    const read = pictureSource(picture);
    return { hwnd, resolve: async () => ({ ...common, picture: await read() }) };
  }
  const selector = {
    ...common,
    rect: checkRect('rect', rect),
    color: color === undefined ? null : checkInteger('color', color, 0, 0xffffff),
  };
  return { hwnd, resolve: async () => selector };
}
