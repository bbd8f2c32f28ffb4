import type { Hwnd, Rect, Size } from '../../contract.js';
import type { TargetOptions } from '../../engine/resolve/selector.js';
import { isRefusal, MousewrightError, orThrow, type Refusal } from '../../errors.js';
import { namesElement, type TableMap } from '../../formats/maps/table-map-builder.js';
import { contains, formatSize, rectAround, sameSize, shift, sizeOf, spanOf, topLeft } from '../../geometry.js';
import {
  checkChoice,
  checkEdges,
  checkNumber,
  checkOptions,
  checkRect,
  checkString,
  invalid,
  nearestNames,
  show,
} from '../../validate.js';
import { LEFT_CLICK } from '../contract-calls.js';
import { performIntents } from '../input/channels.js';
import { intents } from '../input/intents.js';
import type { Region } from '../region.js';
import { checkWait, type WaitOptions } from '../windows/windows.js';
import {
  LOCATOR_OPTIONS,
  readAimOptions,
  readClickOptions,
  regionOf,
  type AimOptions,
  type LocatorClickOptions,
  type LocatorOptions,
} from './click.js';
import { createLocator, type Locator, type RelativeQuery } from './locator.js';
import { readQuery, type SelectorSource } from './query.js';
import type { LocatorContext } from './search.js';

export interface TableOptions {
  /** When the client area is not the map's target size: refuse (default), scale the regions, or use them as they are. */
  sizeMismatch?: 'error' | 'scale' | 'ignore';
}

export interface TableDragOptions extends LocatorOptions {
  /** Where to take hold, as a share of the way from the region's left edge to its right. Default 0. */
  from?: number;
  /** Where to let go. Default 1. */
  to?: number;
}

/** A window with named regions. One that has a name, a picture or a colour is waited for, as a locator's target is. */
export interface Table {
  /** `position` counts from the region's top left, in the map's pixels. */
  click(name: string, options?: LocatorClickOptions & Pick<AimOptions, 'position'>): Promise<number>;
  /** Drags along the region's line, by default from its left edge to its right. */
  drag(name: string, options?: TableDragOptions): Promise<number>;
  /** Clicks the region, selects all and types, as one action. If the region is an element, this is `fill`. */
  type(name: string, text: string, options?: WaitOptions): Promise<void>;
  locate(name: string): Locator;
}

/** The pixels that show most of `first` to `last` once scaled, in the same direction: at least one. */
function scaleSpan(first: number, last: number, factor: number): [number, number] {
  if (first > last) return scaleSpan(last, first, factor).reverse() as [number, number];
  const [start, end] = [Math.round(first * factor), Math.round((last + 1) * factor) - 1];
  const middle = Math.floor(((first + last + 1) / 2) * factor);
  return start <= end ? [start + 0, end] : [middle, middle];
}

/** Where a region of `map` lies in a client area of `size`. */
export function fitRegion(rect: Rect, map: TableMap, size: Size, { sizeMismatch }: TableOptions): Rect | Refusal {
  const target = map.sizes.get('targetsize');
  // Maps that have no target size write it as 0 0.
  if (!target?.width || !target.height || sameSize(size, target) || sizeMismatch === 'ignore') return rect;
  if (sizeMismatch !== 'scale') {
    return new MousewrightError(
      'SIZE_MISMATCH',
      `The client area is ${formatSize(size)}, and the map is for ${formatSize(target)}. Resize the window, or choose to scale the regions or to ignore the size mismatch.`,
    );
  }
  const [left, right] = scaleSpan(rect.left, rect.right, size.width / target.width);
  const [top, bottom] = scaleSpan(rect.top, rect.bottom, size.height / target.height);
  return { left, top, right, bottom };
}

export function createTable(context: LocatorContext, hwnd: Hwnd, map: TableMap, options: TableOptions): Table {
  if (!(map?.regions instanceof Map && map.sizes instanceof Map))
    throw invalid('map', map, 'what loadTableMap resolves to');
  checkOptions('options', options, ['sizeMismatch']);
  const sizeMismatch = checkChoice('sizeMismatch', options.sizeMismatch ?? 'error', ['error', 'scale', 'ignore']);

  const fit = (rect: Rect, size: Size): Rect | Refusal => fitRegion(rect, map, size, { sizeMismatch });

  function checkName(name: string): void {
    if (map.regions.has(checkString('name', name)) || map.looks?.has(name)) return;
    const nearest = nearestNames(name, new Set([...map.regions.keys(), ...(map.looks?.keys() ?? [])]), 3)
      .map(show)
      .join(', ');
    throw new MousewrightError(
      'INVALID_ARGUMENT',
      `The map has no region ${show(name)}. ${nearest ? `The nearest names are ${nearest}.` : 'It has none at all.'}`,
    );
  }

  function describe(name: string): SelectorSource {
    checkName(name);
    const { picture, image, in: parent, rightOf, below, ...look } = map.looks?.get(name) ?? {};
    const locatorOf = (other: string | undefined): Locator | undefined =>
      other === undefined ? other : createLocator(context, describe(other));
    if (picture !== undefined && !image)
      throw invalid(`Region ${name}'s picture`, picture, 'read with its map. Use loadTableMap, which knows the folder');
    const rect = map.regions.has(name) ? checkRect(`Region ${name}`, map.regions.get(name)) : undefined;
    const field = image || namesElement(look) ? 'within' : 'rect';
    const query: RelativeQuery = {
      ...look,
      picture: image,
      [field]: rect,
      rightOf: locatorOf(rightOf),
      below: locatorOf(below),
    };
    const { load } = readQuery(hwnd, query, parent === undefined ? undefined : describe(parent));
    return {
      hwnd,
      async load(action) {
        const selector = await load(action);
        if (!rect || !map.sizes.has('targetsize')) return selector;
        // A minimised window has no size to go by.
        const frame = await action.query('measureFrame', hwnd);
        const fitted = frame.height === 0 ? rect : orThrow(fit(rect, frame));
        return field === 'rect'
          ? { ...selector, rect: fitted }
          : { ...selector, scope: { ...selector.scope, within: fitted } };
      },
    };
  }

  /** `press` picks a point or a stretch of the region. */
  function region(
    name: string,
    check: typeof checkRect,
    timeoutMs: number | undefined,
    press: TargetOptions = {},
  ): Region {
    checkName(name);
    const look = map.looks?.get(name);
    const own = map.regions.has(name) ? check(`Region ${name}`, map.regions.get(name)) : undefined;
    const isRect = !look || !(look.picture !== undefined || namesElement(look));
    const point = press.position && own && isRect ? shift(rectAround(press.position), topLeft(own)) : undefined;
    if (point && !contains(own!, topLeft(point)))
      throw invalid(
        'position',
        press.position,
        `inside the ${formatSize(sizeOf(own!))} pixels of region ${show(name)}`,
      );
    if (look)
      return regionOf({ context, source: describe(name) }, timeoutMs, {
        ...press,
        ...(point && { positionIn: sizeOf(own!) }),
      });
    checkWait({ timeoutMs });
    return {
      hwnd,
      waits: timeoutMs === undefined ? undefined : { timeoutMs },
      async aim(action, call) {
        const view = await action.ask('readView', hwnd);
        const fitted = isRefusal(view) ? view : fit(point ?? own!, view.frame!);
        if (isRefusal(fitted)) return fitted;
        return action.ask('aim', { ...call, hwnd, rect: press.span ? spanOf(fitted, press.span) : fitted });
      },
    };
  }

  async function type(name: string, given: string, options: WaitOptions): Promise<void> {
    checkName(name);
    if (namesElement(map.looks?.get(name) ?? {})) return table.locate(name).fill(given, options);
    const { signal } = checkWait(options);
    const typing = given === '' ? intents.press('Backspace') : intents.type(given);
    const place = region(name, checkRect, options.timeoutMs);
    await context.calls.atRegion('table.type', place, LEFT_CLICK, { signal }, async (action, attempt) => {
      const { selectAllKeys = ['Ctrl+A'] } = action.context.desktop.elements ?? {};
      const keys = [...selectAllKeys.flatMap((combo) => intents.press(combo)), ...typing];
      action.hidesText = true;
      return (
        (await context.motion.run(action, attempt)) ?? performIntents(action, context.motion, attempt.target.hwnd, keys)
      );
    });
  }

  const table: Table = {
    async click(name, clickOptions = {}) {
      const [press, others] = readAimOptions(
        checkOptions('options', clickOptions, ['button', 'clicks', 'position', ...LOCATOR_OPTIONS]),
      );
      const { timeoutMs, ...rest } = readClickOptions(others);
      return context.calls.click(region(name, checkRect, timeoutMs, press), rest);
    },
    async drag(name, dragOptions = {}) {
      const { timeoutMs, from, to, ...rest } = checkOptions('options', dragOptions, ['from', 'to', ...LOCATOR_OPTIONS]);
      const span = { from: checkNumber('from', from ?? 0, 0, 1), to: checkNumber('to', to ?? 1, 0, 1) };
      const press = from === undefined && to === undefined ? {} : { span, anyPart: true };
      return context.calls.drag(region(name, checkEdges, timeoutMs, press), rest);
    },
    type: (name, text, typeOptions = {}) => type(name, text, typeOptions),
    locate: (name) => createLocator(context, describe(name)),
  };
  return table;
}
