import type { Hwnd, Rect } from '../../../contract.js';
import { intersect } from '../../../geometry.js';
import type { Role } from '../../../roles.js';
import { clientArea, rectToClient, rectToScreen } from '../../frame.js';
import type { Element, ElementNode } from '../../ports/index.js';
import { classNameOf, inputStateOf, readText, styleOf, user32 } from '../libs/index.js';
import { readFrame } from '../windows/frame.js';
import { boundsOf, findDisabled } from '../windows/windows.js';
import { askText, plainLabel } from './asking.js';

const GA_PARENT = 1;
const GW_HWNDPREV = 3;
const ES_PASSWORD = 0x20;
const SS_NOPREFIX = 0x80;
const BS_TYPEMASK = 0xf;
/** By a button's type. The seventh is a group box. */
const BUTTON_ROLES: Record<number, Role> = {
  2: 'checkbox',
  3: 'checkbox',
  4: 'radio',
  5: 'checkbox',
  6: 'checkbox',
  7: 'generic',
  9: 'radio',
};
const FIELD_CLASSES: [RegExp, Role][] = [
  [/^(edit|richedit\w*)$/, 'textbox'],
  [/^combobox$/, 'combobox'],
  [/^msctls_trackbar32$/, 'slider'],
];

/** The system class behind a control, even where a framework has given the class a name of its own. */
function baseClassOf(hwnd: Hwnd): string {
  const real = readText((buffer, capacity) => user32.RealGetWindowClassW(hwnd, buffer, capacity));
  return (real || classNameOf(hwnd)).toLowerCase().replace(/^windowsforms\d+\.(\w+)\..*/, '$1');
}

export const parentOf = (hwnd: Hwnd): Hwnd => user32.GetAncestor(hwnd, GA_PARENT) >>> 0;

function captionOf(hwnd: Hwnd, limitMs: number): string {
  const text = askText(hwnd, limitMs);
  return baseClassOf(hwnd) === 'static' && styleOf(hwnd) & SS_NOPREFIX ? text : plainLabel(text);
}

/** By Windows' convention, a field's label is the static control just before the field, or before the field's combo box. */
function labelOf(hwnd: Hwnd, limitMs: number): string {
  if (baseClassOf(parentOf(hwnd)).startsWith('combobox')) return labelOf(parentOf(hwnd), limitMs);
  const before = user32.GetWindow(hwnd, GW_HWNDPREV) >>> 0;
  return before && baseClassOf(before) === 'static' ? captionOf(before, limitMs) : '';
}

function identify(hwnd: Hwnd, limitMs: number): Pick<ElementNode, 'role' | 'name'> {
  const base = baseClassOf(hwnd);
  const [, field] = FIELD_CLASSES.find(([pattern]) => pattern.test(base)) ?? [];
  if (field) return { role: field, name: labelOf(hwnd, limitMs) };
  const role = base === 'button' ? (BUTTON_ROLES[styleOf(hwnd) & BS_TYPEMASK] ?? 'button') : 'generic';
  // The window text of any other class may be its whole content, or a password.
  return { role, name: base === 'button' || base === 'static' ? captionOf(hwnd, limitMs) : '' };
}

export const describeControl = (hwnd: Hwnd, parent: ElementNode | null, limitMs: number): ElementNode => ({
  key: String(hwnd),
  parent,
  ...identify(hwnd, limitMs),
});

/** The bounds are in the client coordinates of `top`. */
export function placeControl(hwnd: Hwnd, top: Hwnd, node: ElementNode): Element {
  const frame = readFrame(top);
  const parents: Hwnd[] = [];
  for (let parent = parentOf(hwnd); parent && parents.at(-1) !== top; parent = parentOf(parent)) parents.push(parent);
  const part = parents.reduce<Rect | null>((rect, parent) => {
    const own = readFrame(parent);
    return rect && intersect(rect, rectToScreen(own, clientArea(own)));
  }, boundsOf(hwnd));
  const inView = part && intersect(rectToClient(frame, part), clientArea(frame));
  const { width, height } = readFrame(hwnd);
  return {
    ...node,
    hwnd: top,
    bounds: user32.IsWindowVisible(hwnd) && width * height > 0 ? (inView ?? 'scrolled out of view') : 'hidden',
    states: {
      enabled: findDisabled(hwnd) === null,
      password: node.role === 'textbox' && (styleOf(hwnd) & ES_PASSWORD) !== 0,
      focused: inputStateOf(hwnd).focus === hwnd,
    },
    handle: hwnd,
  };
}
