import { MouseButton, type Rect, type Size } from '../contract.js';
import { isRefusal, MousewrightError, orThrow, type Refusal } from '../errors.js';
import { namesElement, type TableMap } from '../formats/maps/table-map-builder.js';
import { contains, formatSize, rectAround, sameSize, shift, sizeOf, spanOf, topLeft, type Span } from '../geometry.js';
import {
  checkChoice,
  checkEdges,
  checkNumber,
  checkOptions,
  checkPoint,
  checkRect,
  checkString,
  invalid,
  nearestNames,
  show,
} from '../validate.js';
import type { ContractCalls } from './contract-calls.js';
import { click, dragAlong, fill, LOCATOR_OPTIONS } from './locator/actions.js';
import type { AimOptions, LocatorClickOptions, LocatorOptions } from './locator/actions.js';
import { createLocator, type Locator, type RelativeQuery } from './locator/locator.js';
import { readQuery, type SelectorSource, type WindowSource } from './locator/query.js';
import type { LocatorContext, Subject } from './locator/search.js';
import type { Region } from './region.js';
import { checkWait, type WaitOptions } from './windows/windows.js';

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

export function createTable(
  context: LocatorContext,
  calls: ContractCalls,
  window: WindowSource,
  map: TableMap,
  options: TableOptions,
): Table {
  if (!(map?.regions instanceof Map && map.sizes instanceof Map))
    throw invalid('map', map, 'what loadTableMap resolves to');
  checkOptions('options', options, ['sizeMismatch']);
  const sizeMismatch = checkChoice('sizeMismatch', options.sizeMismatch ?? 'error', ['error', 'scale', 'ignore']);

  const { hwnd } = window;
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
    const { load } = readQuery(window, query, parent === undefined ? undefined : describe(parent));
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

  const subjectOf = (name: string): Subject => ({ context, source: describe(name) });

  /** A rect of the map, which has no appearance to wait for. */
  function plainRegion(rect: Rect, timeoutMs: number | undefined, span?: Span): Region {
    checkWait({ timeoutMs });
    return {
      hwnd,
      timeoutMs,
      async aim(action, call) {
        await window.follow?.(action);
        const view = await action.ask('readView', hwnd);
        const fitted = isRefusal(view) ? view : fit(rect, view.frame!);
        return isRefusal(fitted)
          ? fitted
          : action.ask('aim', { ...call, hwnd, rect: span ? spanOf(fitted, span) : fitted });
      },
    };
  }

  return {
    async click(name, clickOptions = {}) {
      checkOptions('options', clickOptions, ['button', 'clicks', 'position', ...LOCATOR_OPTIONS]);
      checkName(name);
      const look = map.looks?.get(name);
      if (look && (look.picture !== undefined || look.image || namesElement(look)))
        return click(subjectOf(name), clickOptions);
      const { button = MouseButton.Left, clicks = 1, position, timeoutMs, ...rest } = clickOptions;
      const rect = checkRect(`Region ${name}`, map.regions.get(name));
      const part = position === undefined ? rect : shift(rectAround(checkPoint('position', position)), topLeft(rect));
      if (!contains(rect, topLeft(part)))
        throw invalid('position', position, `inside the ${formatSize(sizeOf(rect))} pixels of region ${show(name)}`);
      if (look) return click(subjectOf(name), clickOptions, { positionIn: sizeOf(rect) });
      return calls.click(plainRegion(part, timeoutMs), { ...rest, button, clicks });
    },
    async drag(name, dragOptions = {}) {
      const { from, to, ...rest } = checkOptions('options', dragOptions, ['from', 'to', ...LOCATOR_OPTIONS]);
      const shares = { from: checkNumber('from', from ?? 0, 0, 1), to: checkNumber('to', to ?? 1, 0, 1) };
      const span = from === undefined && to === undefined ? undefined : shares;
      checkName(name);
      if (map.looks?.has(name)) return dragAlong(subjectOf(name), rest, { span, anyPart: span !== undefined });
      return calls.drag(plainRegion(checkEdges(`Region ${name}`, map.regions.get(name)), rest.timeoutMs, span), rest);
    },
    type: async (name, text, typeOptions = {}) =>
      fill(subjectOf(name), text, typeOptions, { byPixels: !namesElement(map.looks?.get(name) ?? {}) }),
    locate: (name) => createLocator(context, describe(name)),
  };
}
