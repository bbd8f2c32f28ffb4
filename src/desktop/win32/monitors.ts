import koffi from 'koffi';
import type { Rect } from '../../contract.js';
import { union } from '../../geometry.js';
import type { Monitor } from '../ports/index.js';
import { physically } from './dpi.js';
import { bind, callbackType, readRect, user32 } from './libs/index.js';

const shcore = bind('shcore.dll', { GetDpiForMonitor: 'i:hipp' });

const MONITORINFOF_PRIMARY = 1;

export const BASE_DPI = 96;

/** Reads a monitor under the thread's current DPI context. */
export function monitorInfo(handle: number): { rect: Rect; primary: boolean } {
  const info = new Int32Array(10);
  info[0] = info.byteLength;
  user32.GetMonitorInfoW(handle, info);
  return { rect: readRect(info, 1), primary: (info[9]! & MONITORINFOF_PRIMARY) !== 0 };
}

export function monitorDpi(handle: number): number {
  const dpi = Uint32Array.of(BASE_DPI);
  physically(() => shcore.GetDpiForMonitor(handle, 0, dpi, new Uint32Array(1)));
  return dpi[0]!;
}

let found: { handle: number; rect: Rect }[] = [];
const collect = koffi.register(
  (handle: number, _dc: number, rect: bigint) =>
    found.push({ handle, rect: readRect(koffi.decode(rect, 'int32', 4) as Int32Array) }),
  callbackType('i:hhph'),
);

function enumerate(): typeof found {
  found = [];
  physically(() => user32.EnumDisplayMonitors(0, null, collect, 0));
  return found;
}

export function listMonitors(): Monitor[] {
  return enumerate().map(({ handle, rect }) => ({
    rect,
    primary: monitorInfo(handle).primary,
    scale: monitorDpi(handle) / BASE_DPI,
  }));
}

export const monitorRects = (): Rect[] => enumerate().map(({ rect }) => rect);

/** The box around the monitors, as this thread last read them: at the start of its action, or in a check since. */
export const lastScreen = (): Rect => union((found.length > 0 ? found : enumerate()).map(({ rect }) => rect));
