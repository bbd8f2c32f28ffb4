import type { Hwnd, Rect } from '../../../contract.js';
import { areaOf, centreOf, contains, intersect } from '../../../geometry.js';
import type { Role } from '../../../roles.js';
import { clientArea, rectToClient, rectToScreen } from '../../frame.js';
import {
  unlessGone,
  type Element,
  type ElementNode,
  type ElementStates,
  type ElementTraits,
} from '../../ports/index.js';
import { classNameOf, inputStateOf, readText, styleOf, user32, WM, WS_CHILD } from '../libs/index.js';
import { readFrame } from '../windows/frame.js';
import { isModal } from '../windows/popups.js';
import { boundsOf, findDisabled, win32Windows } from '../windows/windows.js';
import { askText, askWindow, plainLabel } from './asking.js';
import { comboBoxExOf } from './combo-box-ex.js';
import { readStatusBar } from './items.js';
import { labelsOf } from './labels.js';

const GA_PARENT = 1;
const GA_ROOT = 2;
const GWL_ID = -12;
const ES = { MULTILINE: 0x4, PASSWORD: 0x20, READONLY: 0x800, WANTRETURN: 0x1000 };
const SS_NOPREFIX = 0x80;
const BS_TYPEMASK = 0xf;
const BM_GETCHECK = 0xf0;
const CB_GETDROPPEDSTATE = 0x157;
const TBM = { GETPOS: 0x400, GETRANGEMIN: 0x401, GETRANGEMAX: 0x402 };
const DIALOG_CLASS = '#32770';
/** The ids of a file dialog's field for the name: when opening, when saving, and in the older dialog. */
const FILE_NAME_IDS = [1148, 1001, 1152];
/** Windows 11's Notepad garbles quick Unicode input, and still did now and then at 20 ms a character (rustdesk 15243). */
const NOTEPAD = { editorClass: 'richeditd2dpt', typingDelayMs: 40 };

/** By the answer to `BM_GETCHECK`. */
const CHECK_STATES: Partial<ElementStates>[] = [{ checked: false }, { checked: true }, { mixed: true }];

/** By a button's type. */
const BUTTON_ROLES: Record<number, Role> = {
  2: 'checkbox',
  3: 'checkbox',
  4: 'radio',
  5: 'checkbox',
  6: 'checkbox',
  7: 'group',
  9: 'radio',
};

/** The controls that go by their label. */
const LABELLED: [RegExp, Role][] = [
  [/^(edit|richedit\w*)$/, 'textbox'],
  [/^combobox$/, 'combobox'],
  [/^msctls_trackbar32$/, 'slider'],
  [/^(listbox|syslistview32)$/, 'list'],
  [/^systreeview32$/, 'tree'],
];

const OTHER_ROLES: Record<string, Role> = {
  systabcontrol32: 'tablist',
  toolbarwindow32: 'toolbar',
  msctls_statusbar32: 'status',
  msctls_progress32: 'progressbar',
};

/** The system class behind a control, even where a framework has given the class a name of its own. */
export function baseClassOf(hwnd: Hwnd): string {
  const real = readText((buffer, capacity) => user32.RealGetWindowClassW(hwnd, buffer, capacity));
  // A combo box's list tells that it is a list box, which would make it a control of its own.
  return (real && classNameOf(hwnd) !== 'ComboLBox' ? real : classNameOf(hwnd))
    .toLowerCase()
    .replace(/^windowsforms\d+\.(\w+)\..*/, '$1');
}

export const parentOf = (hwnd: Hwnd): Hwnd => user32.GetAncestor(hwnd, GA_PARENT) >>> 0;

function captionOf(hwnd: Hwnd, limitMs: number): string {
  const text = askText(hwnd, limitMs);
  return baseClassOf(hwnd) === 'static' && styleOf(hwnd) & SS_NOPREFIX ? text : plainLabel(text);
}

const buttonRoleOf = (hwnd: Hwnd): Role => BUTTON_ROLES[styleOf(hwnd) & BS_TYPEMASK] ?? 'button';

/** A combo box's own field goes by the combo box's label. */
function nameField(hwnd: Hwnd, limitMs: number): Pick<ElementNode, 'name' | 'alias'> {
  if (baseClassOf(parentOf(hwnd)).startsWith('combobox')) return nameField(parentOf(hwnd), limitMs);
  return labelsOf(hwnd, (other) => {
    const base = baseClassOf(other);
    const kind = base === 'static' ? 'label' : base === 'button' ? buttonRoleOf(other) : null;
    return kind && { kind, caption: () => captionOf(other, limitMs) };
  });
}

function identify(
  hwnd: Hwnd,
  parent: ElementNode | null,
  limitMs: number,
): Pick<ElementNode, 'role' | 'name' | 'alias' | 'content'> {
  const base = baseClassOf(hwnd);
  const [, labelled] = LABELLED.find(([pattern]) => pattern.test(base)) ?? [];
  if (labelled) return { role: labelled, ...nameField(hwnd, limitMs) };
  // The title is the dialog's content, which matches only with the role. So it is no rival for a control's name.
  if (!parent && !(styleOf(hwnd) & WS_CHILD) && (base === DIALOG_CLASS || isModal(hwnd)))
    return {
      role: 'dialog',
      name: '',
      content: readText((text, capacity) => user32.GetWindowTextW(hwnd, text, capacity)),
    };
  const role = base === 'button' ? buttonRoleOf(hwnd) : (OTHER_ROLES[base] ?? 'generic');
  // The window text of any other class may be its whole content, or a password.
  return { role, name: base === 'button' || base === 'static' || role === 'status' ? captionOf(hwnd, limitMs) : '' };
}

export const describeControl = (hwnd: Hwnd, parent: ElementNode | null, limitMs: number): ElementNode => ({
  key: String(hwnd),
  parent,
  ...identify(hwnd, parent, limitMs),
});

/** A group box is a sibling of the controls in it. This gives the innermost of `groups` around a control. */
export function groupAround(hwnd: Hwnd, groups: readonly Hwnd[]): Hwnd | undefined {
  const siblings = groups.filter((group) => group !== hwnd && parentOf(group) === parentOf(hwnd));
  const own = siblings.length > 0 ? unlessGone(() => boundsOf(hwnd)) : null;
  return siblings
    .map((group) => ({ group, box: unlessGone(() => boundsOf(group)) }))
    .filter(({ box }) => own && box && contains(box, centreOf(own)) && areaOf(box) > areaOf(own))
    .sort((a, b) => areaOf(a.box!) - areaOf(b.box!))[0]?.group;
}

export const isGroupBox = (hwnd: Hwnd): boolean =>
  buttonRoleOf(hwnd) === 'group' && baseClassOf(hwnd) === 'button' && user32.IsWindowVisible(hwnd) !== 0;

export const clientOnScreen = (hwnd: Hwnd): Rect => rectToScreen(readFrame(hwnd), clientArea(readFrame(hwnd)));

/** A control's ancestors, up to `top`. */
export function parentsOf(hwnd: Hwnd, top: Hwnd): Hwnd[] {
  const parents: Hwnd[] = [];
  for (let parent = hwnd; parent && parent !== top; parents.push(parent)) parent = parentOf(parent);
  return parents.filter(Boolean);
}

/** The part of a screen rect in a control that the control's ancestors leave, in the client coordinates of `top`. */
export function clipToParents(rect: Rect | null, hwnd: Hwnd, top: Hwnd): Element['bounds'] {
  const frame = readFrame(top);
  const part = parentsOf(hwnd, top).reduce((rest, parent) => rest && intersect(rest, clientOnScreen(parent)), rect);
  return (part && intersect(rectToClient(frame, part), clientArea(frame))) ?? 'scrolled out of view';
}

/** In a dialog, Tab and Enter work the dialog. */
const isInDialog = (hwnd: Hwnd): boolean => classNameOf(user32.GetAncestor(hwnd, GA_ROOT) >>> 0) === DIALOG_CLASS;

function statesOf(hwnd: Hwnd, role: Role, limitMs: number): ElementStates {
  const style = styleOf(hwnd);
  const multiline = (style & ES.MULTILINE) !== 0 && (!isInDialog(hwnd) || (style & ES.WANTRETURN) !== 0);
  return {
    enabled: findDisabled(hwnd) === null,
    password: role === 'textbox' && (style & ES.PASSWORD) !== 0,
    focused: inputStateOf(hwnd).focus === hwnd,
    ...((role === 'checkbox' || role === 'radio') && CHECK_STATES[askWindow(hwnd, limitMs, BM_GETCHECK)]),
    ...(role === 'combobox' && { expanded: askWindow(hwnd, limitMs, CB_GETDROPPEDSTATE) !== 0 }),
    ...(role === 'textbox' && { editable: (style & ES.READONLY) === 0, multiline }),
  };
}

function traitsOf(hwnd: Hwnd, top: Hwnd, role: Role, { multiline }: ElementStates): ElementTraits {
  const takesTab = !!multiline && !isInDialog(hwnd);
  if (role !== 'textbox') return { takesTab };
  const takesPath =
    FILE_NAME_IDS.includes(user32.GetWindowLongW(hwnd, GWL_ID)) &&
    isInDialog(hwnd) &&
    win32Windows.children(top).some((each) => classNameOf(each) === 'SHELLDLL_DefView');
  const isNotepad = classNameOf(hwnd).toLowerCase() === NOTEPAD.editorClass;
  return { takesTab, takesPath, ...(isNotepad && { typingDelayMs: NOTEPAD.typingDelayMs }) };
}

/** The bounds are in the client coordinates of `top`. */
export function placeControl(hwnd: Hwnd, top: Hwnd, node: ElementNode, limitMs: number): Element {
  const { width, height } = readFrame(hwnd);
  const id = user32.GetWindowLongW(hwnd, GWL_ID) | 0;
  const box = hwnd === top ? clientOnScreen(hwnd) : boundsOf(hwnd);
  const states = statesOf(hwnd, node.role, limitMs);
  return {
    ...node,
    hwnd: top,
    // UI Automation gives a classic control's number as its AutomationId too.
    id: hwnd !== top && id > 0 && id !== 0xffff ? String(id) : undefined,
    bounds: user32.IsWindowVisible(hwnd) && width * height > 0 ? clipToParents(box, hwnd, top) : 'hidden',
    states,
    traits: traitsOf(hwnd, top, node.role, states),
    handle: { control: hwnd },
  };
}

export function readControl(
  hwnd: Hwnd,
  { role, states }: Element,
  limitMs: number,
): Pick<Element, 'value' | 'length' | 'range'> {
  if (states.password) return { length: askWindow(hwnd, limitMs, WM.GETTEXTLENGTH) };
  // A rich edit control can end its lines with a carriage return alone.
  if (role === 'textbox') return { value: askText(hwnd, limitMs).replace(/\r(?!\n)/g, '\n') };
  if (role === 'combobox') return { value: askText(comboBoxExOf(hwnd) || hwnd, limitMs) };
  if (role === 'status') return { value: readStatusBar(hwnd, limitMs) ?? undefined };
  if (role !== 'slider') return {};
  const [now, min, max] = Object.values(TBM).map((message) => askWindow(hwnd, limitMs, message) | 0) as [
    number,
    number,
    number,
  ];
  return { value: String(now), range: { min, max, now } };
}
