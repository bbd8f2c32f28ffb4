// Which windows are read through UI Automation. The classic controls are read through their messages, which is quicker.
import type { Hwnd } from '../../../contract.js';
import { askWindow } from '../elements/asking.js';
import { baseClassOf } from '../elements/controls.js';
import { classNameOf, user32 } from '../libs/index.js';
import { win32Windows } from '../windows/windows.js';

export const WM_GETOBJECT = 0x3d;
export const UIA_ROOT_OBJECT_ID = -25;
/** The ids that ask for a UI Automation provider, and for an older accessible object, which Windows turns into one. */
const OBJECT_IDS = [UIA_ROOT_OBJECT_ID, -4];
const CLASSIC =
  /^(#\d+|button|static|edit|richedit\w*|combo\w+|listbox|scrollbar|sys\w+|msctls_\w+|toolbarwindow32|rebarwindow32)$/;
const MOST_KNOWN = 1000;

/** An answer costs the program a reference, so a window that has a provider is asked only once. */
const known = new Set<string>();

function hasProvider(hwnd: Hwnd, limitMs: number): boolean {
  const key = `${hwnd} ${classNameOf(hwnd)}`;
  if (known.has(key)) return true;
  if (CLASSIC.test(baseClassOf(hwnd)) || !user32.IsWindowVisible(hwnd)) return false;
  if (!OBJECT_IDS.some((id) => askWindow(hwnd, limitMs, WM_GETOBJECT, 0, id) > 0)) return false;
  if (known.size >= MOST_KNOWN) known.clear();
  return Boolean(known.add(key));
}

/** The outermost windows in `top` that have a provider. */
export function findProviders(top: Hwnd, limitMs: number): Hwnd[] {
  if (hasProvider(top, limitMs)) return [top];
  const found: Hwnd[] = [];
  for (const hwnd of win32Windows.children(top))
    if (!found.some((outer) => user32.IsChild(outer, hwnd)) && hasProvider(hwnd, limitMs)) found.push(hwnd);
  return found;
}
