import { MouseButton, type Hwnd, type Rect, type Size } from '../../contract.js';
import { MousewrightError, isRefusal, type Refusal } from '../../errors.js';
import type { TableMap } from '../../formats/table-map-builder.js';
import { formatSize, sameSize } from '../../geometry.js';
import {
  checkChoice,
  checkEdges,
  checkOptions,
  checkRect,
  checkString,
  invalid,
  nearestNames,
  show,
} from '../../validate.js';
import type { ContractCalls, RestoreOptions, TableClickOptions } from '../contract-calls.js';
import type { Region } from './region.js';

export interface TableOptions {
  /** When the client area is not the map's target size: refuse (default), scale the regions, or use them as they are. */
  sizeMismatch?: 'error' | 'scale' | 'ignore';
}

/** A window with named regions. Both methods go through the contract. */
export interface Table {
  click(name: string, options?: TableClickOptions): Promise<number>;
  /** Drags from the region's left edge to its right. */
  drag(name: string, options?: RestoreOptions): Promise<number>;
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

export function createTable(calls: ContractCalls, hwnd: Hwnd, map: TableMap, options: TableOptions): Table {
  if (!(map?.regions instanceof Map && map.sizes instanceof Map))
    throw invalid('map', map, 'what loadTableMap resolves to');
  checkOptions('options', options, ['sizeMismatch']);
  const sizeMismatch = checkChoice('sizeMismatch', options.sizeMismatch ?? 'error', ['error', 'scale', 'ignore']);

  function region(name: string, check: typeof checkRect): Region {
    if (!map.regions.has(checkString('name', name))) {
      const nearest = nearestNames(name, map.regions.keys(), 3).map(show).join(', ');
      throw new MousewrightError(
        'INVALID_ARGUMENT',
        `The map has no region ${show(name)}. ${nearest ? `The nearest names are ${nearest}.` : 'It has none at all.'}`,
      );
    }
    const rect = check(`Region ${name}`, map.regions.get(name));
    return async (action) => {
      const view = await action.ask('survey', hwnd);
      return isRefusal(view) ? view : fitRegion(rect, map, view.frame!, { sizeMismatch });
    };
  }

  return {
    async click(name, clickOptions = {}) {
      checkOptions('options', clickOptions, ['button', 'clicks', 'restoreFocus', 'restoreCursor', 'signal']);
      const { button = MouseButton.Left, clicks = 1, ...rest } = clickOptions;
      return calls.click(hwnd, region(name, checkRect), { button, clicks, ...rest });
    },
    drag: async (name, dragOptions = {}) => calls.drag(hwnd, region(name, checkEdges), dragOptions),
  };
}
