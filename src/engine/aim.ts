import { dragEnds, MouseButton, type Hwnd, type Point, type Rect } from '../contract.js';
import { clientArea, rectToScreen, toClient, toScreen, type Frame } from '../desktop/frame.js';
import {
  ancestorsOf,
  hasRole,
  need,
  type Desktop,
  type Element,
  type ElementNode,
  type Target,
} from '../desktop/ports/index.js';
import { isRefusal, type Refusal } from '../errors.js';
import { centreOf, contains, formatPoint, grow, nearestPoint, rectAround, samePoint, union } from '../geometry.js';
import { checkAim } from './checks.js';
import { heldIn } from './playback/held.js';
import { play } from './playback/playback.js';
import { measureFrame } from './queries.js';
import { raiseTarget, showWindow, type Placed } from './raise.js';
import { reachablePart } from './reachable.js';
import { alreadyDown, betweenPixels, checkOnScreen } from './refusals.js';
import type { LocatedTarget, ResolvedMatch } from './resolve/selector.js';
import { checkRestoring, type Restoring } from './restore.js';
import type { Turn } from './turn.js';

/** The world as planning sees it, read once so that the caller's thread need not ask the desktop. */
export interface View {
  readonly cursor: Point;
  /** The desktop does not know where the pointer is, so nothing may be measured from `cursor`. */
  readonly cursorIsGuess?: boolean;
  readonly monitors: Rect[];
  /** The screen rect that the way to a press has to stay in, if any. */
  readonly keepIn?: Rect;
}

/** One call of the contract, apart from its place. */
export interface ContractCall {
  readonly method: 'MouseClick' | 'MouseClickDrag';
  readonly button: MouseButton;
  readonly clicks: number;
  readonly restoring: Restoring;
}

export interface AimRequest extends ContractCall {
  readonly hwnd: Hwnd;
  readonly rect: Rect;
  /** A locator's target. With `jump`, the pointer goes there in one move, since coming near changes its appearance. */
  readonly located?: LocatedTarget;
  readonly jump?: boolean;
}

/** The client rects that the plugin is given, in which the button has to go down, and in which it has to come up. */
export interface Aim {
  readonly rect: Rect;
  readonly pressIn: Rect;
  readonly releaseIn: Rect;
}

export type Aimed = Aim & Placed & View & { readonly located?: LocatedTarget };

function aimClick(frame: Frame, wanted: Rect, monitors: readonly Rect[], element?: Element): Aim | Refusal {
  const rect = reachablePart(frame, wanted, monitors, element);
  return isRefusal(rect) ? rect : { rect, pressIn: rect, releaseIn: rect };
}

function aimDrag(frame: Frame, rect: Rect, monitors: readonly Rect[]): Aim | Refusal {
  const { from, to } = dragEnds(rect);
  const pressIn = reachablePart(frame, rectAround(from), monitors);
  if (isRefusal(pressIn)) return pressIn;
  const end = toScreen(frame, to);
  const refusal = checkOnScreen("The drag's end at screen point", end, monitors);
  if (refusal) return refusal;
  if (!samePoint(toClient(frame, end), to)) return betweenPixels(`The drag's end ${formatPoint(to)}`, frame);
  return { rect, pressIn, releaseIn: rectAround(to) };
}

/** A menu bar's item, whose neighbours open other menus, is at most this far above its menu. */
const MENU_BAR_PX = 48;
const MENU_BORDER_PX = 8;

/** The inside of a menu, without border and shadow, if a free path could cross a parent menu or the menu bar and so close the menu. */
function fragileMenu(desktop: Desktop, { target: { root }, frame }: Placed, cursor: Point): Rect | undefined {
  const windows = need(desktop, 'windows');
  if (!windows.isMenu(root)) return undefined;
  const rect = rectToScreen(frame, clientArea(frame));
  const onBar = contains({ ...rect, top: rect.top - MENU_BAR_PX, bottom: rect.top - 1 }, cursor);
  const under = windows.coverAt(root, cursor);
  const inOther = under !== null && windows.exists(under) && windows.isMenu(under);
  return onBar || inOther || under === null ? grow(rect, -MENU_BORDER_PX) : undefined;
}

/** An item of a menu that is drawn inside its window, if the way to it from the side could cross a parent menu and so close it. */
function fragileItem({ element, screen }: ResolvedMatch, cursor: Point): Rect | undefined {
  if (!element || !hasRole(element, 'menuitem')) return undefined;
  const isBeside = cursor.x < screen.left - MENU_BORDER_PX || cursor.x > screen.right + MENU_BORDER_PX;
  return isBeside && ancestorsOf<ElementNode>(element).some((each) => hasRole(each, 'menu')) ? screen : undefined;
}

const NUDGE_MS = 4;

const cursorOf = ({ desktop, progress }: Turn): Point => progress.trail.at(-1) ?? desktop.screen.cursor();

/** Finds where a call of the contract can press, and raises its window. */
export function aim(turn: Turn, request: AimRequest): Aimed | Refusal {
  const { method, hwnd, rect, button, clicks, restoring, located, jump } = request;
  const { desktop, held } = turn;
  const monitors = desktop.screen.monitorRects();
  const isDown = heldIn(held.all, 0).some((press) => press.type === 'button' && press.button === button);
  if (isDown && clicks > 0) return alreadyDown(button);
  const placed = checkRestoring(desktop, restoring, monitors) ?? showWindow(desktop, hwnd);
  if (isRefusal(placed)) return placed;
  const aimed = (method === 'MouseClick' ? aimClick : aimDrag)(placed.frame, rect, monitors, located?.match.element);
  if (isRefusal(aimed)) return aimed;
  const middle = toScreen(placed.frame, centreOf(aimed.pressIn));
  const unlisted = located?.match.element?.traits?.estimatedBounds;
  if (!unlisted) raiseTarget(turn, placed.target, middle);
  // A locator tries again and again, which must not send the pointer to a blocked target each time.
  const refusal = located && !unlisted && clicks > 0 && checkPoints(turn, placed.target, aimed.pressIn, [middle]);
  if (refusal) return refusal;
  turn.progress.entered = false;
  const cursor = cursorOf(turn);
  const isOwnWindow = need(desktop, 'windows').isMenu(placed.target.root);
  const menu = isOwnWindow ? fragileMenu(desktop, placed, cursor) : located && fragileItem(located.match, cursor);
  const keepIn = menu && union([menu, rectToScreen(placed.frame, aimed.pressIn)]);
  // The plugin starts from inside the menu.
  const entry = jump || unlisted ? middle : menu ? nearestPoint(cursor, [menu]) : cursor;
  if (entry !== cursor) {
    // Some menus highlight an item only after a few moves within the menu.
    const nudges = unlisted ? [-2, -1, 1, 0] : menu && !jump ? [entry.x < middle.x ? 1 : -1, 0] : [0];
    const way = nudges.map((dx) => ({ x: entry.x + dx, y: entry.y }));
    const ops = way.map((at, i) => ({ type: 'move', at, t: i * NUDGE_MS }) as const);
    const played = play(turn, { ops, target: null, posted: null, interruptible: false, measure: false, located });
    if (isRefusal(played)) return played;
  }
  return { ...aimed, ...placed, monitors, cursor: entry, keepIn, located: jump ? undefined : located };
}

/** Shows the window, if one is named, and reads what planning needs. */
export function readView(turn: Turn, hwnd: Hwnd | null): (View & Partial<Placed>) | Refusal {
  const placed = hwnd === null ? null : showWindow(turn.desktop, hwnd);
  if (isRefusal(placed)) return placed;
  const { screen } = turn.desktop;
  const view = { monitors: screen.monitorRects(), cursor: cursorOf(turn), cursorIsGuess: screen.cursorIsGuess?.() };
  return placed ? { ...view, ...placed, keepIn: fragileMenu(turn.desktop, placed, view.cursor) } : view;
}

/** Measures a window as it is. */
export const measure = ({ desktop }: Turn, hwnd: Hwnd): Frame => measureFrame(desktop, hwnd);

/** Why a press at one of these screen points would not do. */
export function checkPoints({ desktop }: Turn, target: Target, rect: Rect, points: readonly Point[]): Refusal | null {
  const press = { type: 'button', button: MouseButton.Left, down: true, at: points[0]! } as const;
  const ready = desktop.input.prepare([press], target);
  if (isRefusal(ready)) return ready;
  const refusal = desktop.input.atomically(() =>
    points.reduce<Refusal | null>((found, at) => found ?? checkAim(desktop, target, rect, at), null),
  );
  desktop.input.finish();
  return refusal;
}

/** Why keys would not reach a window, whichever has the focus. */
export function checkKeyboard({ desktop }: Turn, hwnd: Hwnd): Refusal | null {
  const target = { hwnd, root: need(desktop, 'windows').root(hwnd) };
  const refusal = desktop.input.atomically(() => desktop.input.refusal(target, null));
  desktop.input.finish();
  return refusal;
}
