import type { Hwnd, Point } from '../../../contract.js';
import { contains, widthOf } from '../../../geometry.js';
import { unlessGone } from '../../ports/index.js';
import { getNumbers, hasAtom, X, type Connection } from '../wire/index.js';
import { stateOf, topLevels } from './listing.js';
import { isOfQt, sameProgram } from './owners.js';
import { attributes, family, readFocus, screenRect } from './tree.js';

const types = (...names: string[]): string[] => names.map((name) => `_NET_WM_WINDOW_TYPE_${name}`);
const MENU_TYPES = types('MENU', 'POPUP_MENU', 'DROPDOWN_MENU', 'COMBO');
const PASSIVE_TYPES = types('TOOLTIP', 'NOTIFICATION', 'DND');

/** Windows can name each other as owners in a circle. */
const MAX_OWNERS = 4;

const isOfType = (x: Connection, window: Hwnd, wanted: string[]): boolean =>
  hasAtom(x, window, '_NET_WM_WINDOW_TYPE', ...wanted);

/** Qt 6 gives the list of a combo box no type of its own. */
export const isMenu = (x: Connection, window: Hwnd): boolean =>
  attributes(x, window)?.popup === true &&
  (isOfType(x, window, MENU_TYPES) ||
    (isOfQt(x, window) && !isOfType(x, window, [...PASSIVE_TYPES, ...types('SPLASH')])));

/** GTK 4 gives its icon no type and no owner. It is a window of the client that has begun the drag. */
export function isDragIcon(x: Connection, window: Hwnd): boolean {
  if (isOfType(x, window, types('DND'))) return true;
  const isBare = (): boolean =>
    ['_NET_WM_WINDOW_TYPE', 'WM_TRANSIENT_FOR'].every((property) => getNumbers(x, window, property).length === 0);
  if (!attributes(x, window)?.popup || !isBare()) return false;
  const source = x.call(X.GetSelectionOwner, [x.atom('XdndSelection')])!.readUInt32LE(8);
  return source !== 0 && x.clientOf(source) === x.clientOf(window);
}

export const isTooltip = (x: Connection, window: Hwnd): boolean => isOfType(x, window, types('TOOLTIP'));

/** The child of the root that would get a drop at a screen point. */
export function dropFrameAt(x: Connection, point: Point): Hwnd | undefined {
  function takesDrop(window: Hwnd): boolean {
    const found = attributes(x, window);
    if (!found?.viewable || found.inputOnly || isDragIcon(x, window)) return false;
    return unlessGone(() => contains(screenRect(x, window), point)) ?? false;
  }
  return family(x, x.root)!.children.findLast(takesDrop);
}

/** The windows on show that no manager handles and that take input: menus, lists, screen lockers. Front first. */
export function unmanagedWindows(x: Connection): Hwnd[] {
  const takesInput = (window: Hwnd): boolean => {
    const found = attributes(x, window);
    if (!found?.viewable || !found.popup || found.inputOnly || isOfType(x, window, PASSIVE_TYPES)) return false;
    // Toolkits keep tiny windows off the screen to hold their grabs.
    const rect = unlessGone(() => screenRect(x, window));
    return rect !== null && widthOf(rect) > 1 && rect.right >= 0 && rect.bottom >= 0;
  };
  return family(x, x.root)!.children.reverse().filter(takesInput);
}

/** The window that this one was opened for, that one's, and so on. */
function ownersOf(x: Connection, window: Hwnd): Hwnd[] {
  const owners: Hwnd[] = [];
  for (let current = window; ; owners.push(current)) {
    const [owner] = getNumbers(x, current, 'WM_TRANSIENT_FOR');
    if (!owner || owner === x.root || owner === window || owners.includes(owner)) return owners;
    current = owner;
  }
}

const isOnShow = (x: Connection, window: Hwnd): boolean => attributes(x, window)?.viewable === true;
const isModal = (x: Connection, window: Hwnd): boolean => hasAtom(x, window, '_NET_WM_STATE', '_NET_WM_STATE_MODAL');

export function popupsOf(x: Connection, root: Hwnd): Hwnd[] {
  const unmanaged = unmanagedWindows(x);
  function belongs(window: Hwnd, depth: number): boolean {
    if (window === root || !isOnShow(x, window)) return false;
    const owners = ownersOf(x, window);
    if (owners.includes(root)) return true;
    // A popup that names no shown owner belongs to its whole program, and so do that popup's own popups.
    const ownerless = !owners.some((owner) => isOnShow(x, owner) && !unmanaged.includes(owner));
    if (!ownerless) return depth < MAX_OWNERS && owners.some((owner) => belongs(owner, depth + 1));
    const secondary =
      unmanaged.includes(window) || owners.length > 0 || isModal(x, window) || isOfType(x, window, types('DIALOG'));
    return secondary && sameProgram(x, window, root);
  }
  return [...new Set([...unmanaged, ...topLevels(x)])].filter((window) => belongs(window, 0));
}

/** The modal dialog that keeps input from a top-level window. */
export function modalOver(x: Connection, root: Hwnd): Hwnd | null {
  const listed = getNumbers(x, x.root, '_NET_CLIENT_LIST');
  function blocks(dialog: Hwnd): boolean {
    if (dialog === root || x.clientOf(dialog) !== x.clientOf(root) || !isModal(x, dialog)) return false;
    // A dialog blocks as soon as its program asks for it to be shown. Metacity lists the dialog then, and shows it later.
    if (!listed.includes(dialog) && (unlessGone(() => stateOf(x, dialog)) ?? 'hidden') === 'hidden') return false;
    if (ownersOf(x, dialog).includes(root)) return true;
    if (ownersOf(x, root).includes(dialog) || attributes(x, root)?.popup) return false;
    if (isModal(x, root)) return listed.indexOf(dialog) > listed.indexOf(root);
    // X does not tell how far a dialog's modality reaches, so it is taken to block its whole program.
    // Qt does tell: it passes the focus on from a blocked window.
    return !isOfQt(x, dialog) || readFocus(x) !== root;
  }
  return (listed.length > 0 ? listed.toReversed() : framedWindows(x, root)).find(blocks) ?? null;
}

/** The top-level windows where no manager lists them. Unless `root` has a frame, none has. */
function framedWindows(x: Connection, root: Hwnd): Hwnd[] {
  const { children } = family(x, x.root)!;
  return children.includes(root) ? children.reverse() : topLevels(x);
}
