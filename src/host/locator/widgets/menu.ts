// Menus. A level is what comes into view when its item is pressed, wherever in the tree a toolkit puts that.
import { MouseButton, type Rect } from '../../../contract.js';
import { describeNode, hasRole, isInView, isWithin, type Element } from '../../../desktop/ports/index.js';
import { isRefusal, MousewrightError } from '../../../errors.js';
import { heightOf, widthOf } from '../../../geometry.js';
import { show } from '../../../validate.js';
import { LEFT_CLICK } from '../../contract-calls.js';
import { keys, noEffect, onFailure, wrongTarget, type Driver, type Gesture, type Seen } from '../gesture.js';
import { pinned, wholeWindow, type SelectorSource } from '../query.js';
import { click } from './click.js';
import { bestOptions, noSingleChoice, type Name } from './options.js';

/** A split button has its arrow this far inside its right edge. */
const ARROW_PX = 6;
/** How long a menu gets to close after Escape. */
const CLOSING_LIMIT_MS = 500;
const MOST_ESCAPES = 10;
const SHORTCUT = /(\t.*|\s+\(?((Ctrl|Alt|Shift|Meta|Super)\+\S+|F\d\d?)\)?)$/i;

const withoutEnding = (name: string): string =>
  name
    .trim()
    .replace(SHORTCUT, '')
    .replace(/\s*(\.\.\.|…)\s*$/, '');

function itemsNamed(name: Name, items: readonly Element[]): Element[] {
  const whole = bestOptions(name, items);
  if (whole.length > 0) return whole;
  const short = items.map((item) => ({ ...item, name: withoutEnding(item.name) }));
  const matches = bestOptions(typeof name === 'string' ? withoutEnding(name) : name, short);
  return items.filter((_, i) => matches.includes(short[i]!));
}

/** One walk through a window's menus. */
class MenuWalk {
  private readonly window: SelectorSource;
  /** The keys of the controls that were in view before the first press. */
  private readonly before: Set<string> = new Set();
  /** The keys of the items of the menus that the walk has opened. */
  private readonly opened: Set<string> = new Set();
  private first: SelectorSource | null = null;

  constructor(on: SelectorSource) {
    this.window = wholeWindow(on);
  }

  *look(gesture: Omit<Gesture, 'on' | 'wants'> = {}): Driver<Seen> {
    return yield { on: this.window, wants: ['controls'], ...gesture };
  }

  /** Notes what is in view before the first press, which `opener` gets. */
  start({ controls }: Seen, opener: SelectorSource): void {
    for (const { key } of controls) this.before.add(key);
    this.first = opener;
  }

  /** Clicks each name of the path in turn, from the menu that `opener` has just opened. */
  *choose(opener: SelectorSource, key: string | undefined, menu: string, [name, ...rest]: readonly Name[]): Driver {
    const level = ({ controls }: Seen): Element[] => this.levelIn(controls, key);
    const seen = yield* this.look({ until: (each) => itemsNamed(name!, level(each)).length > 0 });
    let items = level(seen);
    if (items.length === 0) throw noEffect(`No items have come into view for ${menu}.`);
    for (const each of items) this.opened.add(each.key);
    // A long menu has items that are scrolled out of view.
    if (itemsNamed(name!, items).length === 0 && items[0]!.parent) {
      const { menuItems } = yield { on: pinned(opener, items[0]!.parent), wants: ['menuItems'] };
      items = [...items, ...menuItems.filter(({ bounds }) => bounds === 'scrolled out of view')];
    }
    const [item, rival] = itemsNamed(name!, items);
    if (!item || rival) throw noSingleChoice('item', menu, name!, items, !!rival);
    yield* this.press(item, rest);
  }

  /** Opens an item's menu and goes on, or with nothing left of the path, fires the item. */
  *press(item: Element, rest: readonly Name[], { isInBar = false } = {}): Driver {
    const [source, what] = [pinned(this.window, item), describeNode(item)];
    const hasItems = hasRole(item, 'menu') || (yield { on: source, wants: ['menuItems'] }).menuItems.length > 0;
    if (rest.length === 0) {
      if (hasItems) throw wrongTarget(`The path ends at ${what}, which opens a menu. Add the name of an item in it.`);
      return yield* this.fire(source, item);
    }
    // A click would fire an item that has no submenu. Where that is unknown, hovering opens a submenu and fires nothing.
    const opensMenu =
      hasItems || isInBar || item.role !== 'menuitem' || item.traits?.opensMenu || item.states.expanded !== undefined;
    if (opensMenu) yield* click(source);
    else yield { on: source, input: { type: 'hover', call: { ...LEFT_CLICK, clicks: 0 }, aim: { anyPart: true } } };
    yield* this.choose(source, item.key, `the menu ${show(item.name.trim())}`, rest);
  }

  /** Leaves no menu open that the walk has opened, and no menu bar with the keyboard. */
  *close(): Driver {
    if (!this.first) return;
    const isOpen = ({ hasOpenMenu, controls }: Seen): boolean =>
      hasOpenMenu || controls.some(({ key }) => this.opened.has(key));
    const stateOf = ({ popups, controls }: Seen): string => `${popups} ${controls.length}`;
    const escape = { on: this.first, input: keys(['Escape'], 'window') };
    for (let [seen, count] = [yield* this.look(), 0]; isOpen(seen) && count < MOST_ESCAPES; count++) {
      const before = stateOf(seen);
      yield escape;
      seen = yield* this.look({ until: (now) => stateOf(now) !== before, limitMs: CLOSING_LIMIT_MS });
    }
    const { element } = yield { on: this.first, wants: [] };
    if (element?.role === 'menuitem' && (element.states.focused || element.traits?.isInActiveBar)) yield escape;
  }

  private levelIn(controls: readonly Element[], openerKey: string | undefined): Element[] {
    const inside = controls.filter((each) => openerKey && each.key !== openerKey && isWithin(each, [openerKey]));
    const fresh = (inside.length > 0 ? inside : controls).filter(
      ({ key }) => !this.before.has(key) && !this.opened.has(key),
    );
    // A popover's menu is made of buttons and check boxes, some of which lie beside its items.
    const windows = new Set(fresh.filter(({ role }) => role === 'menuitem').map(({ hwnd }) => hwnd));
    const items = fresh.filter(({ hwnd }) => windows.size === 0 || windows.has(hwnd));
    const all = items.map(({ key }) => key);
    return items.filter(({ parent }) => !parent || !isWithin(parent, all));
  }

  private *fire(source: SelectorSource, item: Element): Driver {
    yield* click(source);
    const isOver = ({ element }: Seen): boolean =>
      !element || !isInView(element) || element.hwnd !== item.hwnd || element.states.checked !== item.states.checked;
    try {
      // A button in a popover, or an item of the bar itself, stays in view.
      const closesMenu = item.role === 'menuitem' && this.opened.has(item.key);
      const seen = yield { on: source, until: isOver, limitMs: closesMenu ? undefined : 0 };
      if (closesMenu && !isOver(seen))
        throw noEffect(`The click landed on ${describeNode(item)}, and its menu is still open.`);
      // A menu can stay open after a check mark has changed.
      if (!seen.element || !isInView(seen.element) || !this.opened.has(item.key)) return;
      const until = ({ element }: Seen): boolean => !element || !isInView(element);
      if (!until(yield { on: source, until, limitMs: CLOSING_LIMIT_MS })) yield* this.close();
    } catch (error) {
      // A window that has closed or become busy has taken the click.
      if (!isRefusal(error) || error.code === 'NO_EFFECT') throw error;
    }
  }
}

export function* chooseInMenuBar(on: SelectorSource, [name, ...rest]: readonly Name[]): Driver {
  const walk = new MenuWalk(on);
  const barOf = ({ controls }: Seen): Element[] =>
    controls.filter(({ role, hwnd }) => role === 'menuitem' && hwnd === on.hwnd);
  const seen = yield* walk.look({
    input: { type: 'wait', until: (each) => itemsNamed(name!, barOf(each)).length > 0 },
  });
  const [item, rival] = itemsNamed(name!, barOf(seen));
  if (barOf(seen).length === 0)
    throw new MousewrightError(
      'NOT_FOUND',
      "The window shows no menu bar. For a button's menu, call chooseMenuItem on that button.",
    );
  if (!item || rival) throw noSingleChoice('item', 'the menu bar', name!, barOf(seen), !!rival);
  walk.start(seen, pinned(on, item));
  yield* onFailure(walk.press(item, rest, { isInBar: true }), walk.close());
}

/** Opens the element's own menu, or else its context menu. */
export function* chooseInMenuOf(on: SelectorSource, path: readonly Name[]): Driver {
  const walk = new MenuWalk(on);
  const { element, menuItems } = yield { on, input: { type: 'reveal' }, wants: ['menuItems'] };
  const isButton = !!element && (hasRole(element, 'button') || element.role === 'menuitem');
  // A toggle button that opens no menu is only toggled, and the failure says that no items have come.
  const hasOwnMenu =
    isButton &&
    (menuItems.length > 0 ||
      element.traits?.opensMenu ||
      element.states.expanded !== undefined ||
      hasRole(element, 'switch') ||
      hasRole(element, 'menu'));
  function* openAndChoose(): Driver {
    const box = element?.bounds as Rect;
    const position =
      hasOwnMenu && element.role === 'button'
        ? { x: Math.max(0, widthOf(box) - ARROW_PX), y: heightOf(box) >> 1 }
        : undefined;
    const call = { ...LEFT_CLICK, button: hasOwnMenu ? MouseButton.Left : MouseButton.Right };
    yield { on, input: { type: 'press', call, aim: { position, anyPart: !!hasOwnMenu } } };
    const menu = `the ${hasOwnMenu ? '' : 'context '}menu${element ? ` of ${describeNode(element)}` : ''}`;
    yield* walk.choose(on, hasOwnMenu ? element.key : undefined, menu, path);
  }
  walk.start(yield* walk.look(), on);
  yield* onFailure(openAndChoose(), walk.close());
}
