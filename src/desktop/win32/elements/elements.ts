import type { Hwnd, Rect } from '../../../contract.js';
import { isRefusal } from '../../../errors.js';
import { intersect } from '../../../geometry.js';
import type { Role } from '../../../roles.js';
import { systemClock, throwIfAborted } from '../../clock.js';
import { rectToScreen } from '../../frame.js';
import {
  ancestorsOf,
  isInView,
  partAt,
  testOf,
  tooSlow,
  TREE_GRACE_MS,
  unknownHitTest,
  unlessGone,
  type Element,
  type ElementNode,
  type ElementQuery,
  type ElementsPort,
  type ElementTree,
  type HitTest,
  type ScrollBox,
} from '../../ports/index.js';
import { inputStateOf, POINTER_BYTES, styleOf, user32, WM } from '../libs/index.js';
import type { Budget, Reader } from '../uia/reader.js';
import { UiaTree, type LastReadings, type Providers } from '../uia/tree.js';
import { readFrame } from '../windows/frame.js';
import { boundsOf, findDisabled, win32Windows } from '../windows/windows.js';
import { askWindow } from './asking.js';
import { nameItems } from './combo-box-ex.js';
import {
  baseClassOf,
  clientOnScreen,
  clipToParents,
  describeControl,
  groupAround,
  isGroupBox,
  parentOf,
  parentsOf,
  placeControl,
  readControl,
} from './controls.js';
import { findCoveringControls } from './covers.js';
import { cellsTakePresses, headerOf, isInColumns, readItems, type ItemRange } from './items.js';
import { menuElements, readClosedItem } from './menus.js';
import { createNativeWindows } from './native.js';

const WS_SCROLLBARS = 0x00300000;
/** In a `COMBOBOXINFO`, the list comes after two rects, a state and two other windows. */
const COMBO_INFO = { bytes: 40 + 3 * POINTER_BYTES, listAt: 40 + 2 * POINTER_BYTES };

/** The way back to a control, with `item` to one of its items, or to an item of a menu. */
type Handle =
  | { readonly control: Hwnd; readonly item?: string; readonly box?: Rect | null }
  | { readonly menu: number; readonly index: number };

function listOf(comboBox: Hwnd): Hwnd {
  const info = Buffer.alloc(COMBO_INFO.bytes);
  info.writeUInt32LE(info.length);
  if (user32.GetComboBoxInfo(comboBox, info)) return info.readUInt32LE(COMBO_INFO.listAt);
  // Wine does not answer that across processes. An open list has the capture, and its combo box has the focus.
  const { capture, focus } = inputStateOf(comboBox);
  const isOwn = focus === comboBox || parentOf(focus) === comboBox;
  return isOwn && capture && baseClassOf(capture) === 'combolbox' ? capture : 0;
}

/** The classic controls, their items, and the menus of one window and its popups. */
class ClassicTree implements ElementTree {
  /** `limitMs` holds for each message, and `budget` for them all. */
  constructor(
    private readonly hwnd: Hwnd,
    private readonly limitMs: number,
    private readonly budget: Budget,
  ) {}

  find(query: ElementQuery): Element[] {
    const { hwnd, limitMs } = this;
    askWindow(hwnd, limitMs, WM.NULL);
    const popups = win32Windows.popups(win32Windows.root(hwnd));
    const found = [
      ...this.findIn(hwnd, query),
      ...popups.flatMap((popup) => unlessGone(() => this.findIn(popup, query)) ?? []),
    ];
    return query.withValues ? found.map((element) => this.withValue(element)) : found;
  }

  refresh(element: Element): Element | null {
    const { limitMs } = this;
    const { hwnd, key, parent } = element;
    const handle = element.handle as Handle;
    return unlessGone(() => {
      if ('menu' in handle)
        return menuElements(hwnd, limitMs).find((item) => item.key === key) ?? readClosedItem(element, handle);
      const { control, item } = handle;
      if (item === undefined) return placeControl(control, hwnd, describeControl(control, parent, limitMs), limitMs);
      const owner = ancestorsOf<ElementNode>(element).find((node) => !node.key.includes(' '))!;
      const root = win32Windows.root(Number(owner.key));
      const items = this.itemsOf(owner, root === win32Windows.root(this.hwnd) ? this.hwnd : root, { only: item });
      return items.find((each) => each.key === key) ?? null;
    });
  }

  read(element: Element): Element | null {
    const now = this.refresh(element);
    return now && this.withValue(now);
  }

  hitTest(element: Element, { anyPart }: { anyPart: boolean }): HitTest {
    const handle = element.handle as Handle;
    if (!isInView(element)) return unknownHitTest('it tells no place for the element');
    if ('menu' in handle) return { regions: [] };
    const inner = !anyPart && handle.item === undefined ? element : undefined;
    const rect = rectToScreen(readFrame(element.hwnd), element.bounds);
    if (element.role === 'cell' && !anyPart && !cellsTakePresses(handle.control, this.limitMs))
      return {
        regions: [partAt(rect, 'the background of a list whose rows take a press only on their first column')],
      };
    return { regions: findCoveringControls(handle.control, element.hwnd, rect, { inner, limitMs: this.limitMs }) };
  }

  scrollBoxes(element: Element): ScrollBox[] {
    const [handle, { hwnd: top, key }] = [element.handle as Handle, element];
    if ('menu' in handle) return [];
    const { control, item, box } = handle;
    const panes = [control, ...parentsOf(control, top)].map((hwnd): ScrollBox => {
      const bounds = clipToParents(this.bodyOf(hwnd), hwnd, top);
      const viewport = typeof bounds === 'string' ? null : rectToScreen(readFrame(top), bounds);
      const element = placeControl(hwnd, top, describeControl(hwnd, null, this.limitMs), this.limitMs);
      return {
        key: String(hwnd),
        box: boundsOf(hwnd),
        viewport,
        ...(styleOf(hwnd) & WS_SCROLLBARS && {
          bars: {},
          element,
          scrollsAcross: isInColumns(hwnd, baseClassOf(hwnd)),
        }),
      };
    });
    return item === undefined ? panes : [{ key, box: box ?? null, viewport: null }, ...panes];
  }

  private withValue(element: Element): Element {
    const handle = element.handle as Handle;
    return 'control' in handle && handle.item === undefined
      ? { ...element, ...readControl(handle.control, element, this.limitMs) }
      : element;
  }

  private findIn(top: Hwnd, query: ElementQuery): Element[] {
    const { limitMs } = this;
    const isWanted = testOf(query);
    const nodes = new Map<Hwnd, ElementNode>();
    const isDialog = describeControl(top, null, limitMs).role === 'dialog';
    const all = [...(isDialog ? [top] : []), ...win32Windows.children(top)];
    const groups = all.filter(isGroupBox);
    function nodeOf(hwnd: Hwnd): ElementNode {
      const group = nodes.has(hwnd) ? undefined : groupAround(hwnd, groups);
      if (!nodes.has(hwnd))
        nodes.set(hwnd, describeControl(hwnd, group ? nodeOf(group) : (nodes.get(parentOf(hwnd)) ?? null), limitMs));
      return nodes.get(hwnd)!;
    }
    const controls = all.flatMap((hwnd) => {
      throwIfAborted();
      if (systemClock.now() > this.budget.endMs) throw tooSlow(this.budget.totalMs);
      const node = nodeOf(hwnd);
      const read = (): Element[] => {
        const isSkipped = query.roles || (query.inViewOnly && !user32.IsWindowVisible(hwnd));
        const items = isSkipped ? [] : this.itemsOf(node, top, query, query.role).filter(isWanted);
        return [...(isWanted(node) ? [placeControl(hwnd, top, node, limitMs)] : []), ...items];
      };
      return unlessGone(read) ?? [];
    });
    return [...menuElements(top, limitMs).filter(isWanted), ...controls];
  }

  /** The screen rect in which a control's items show, beneath any header. */
  private bodyOf(hwnd: Hwnd): Rect {
    const header = baseClassOf(hwnd) === 'syslistview32' ? headerOf(hwnd, this.limitMs) : 0;
    const [client, above] = [clientOnScreen(hwnd), header && user32.IsWindowVisible(header) ? boundsOf(header) : null];
    return above ? { ...client, top: Math.max(client.top, above.bottom + 1) } : client;
  }

  /** A combo box's items are those of its list, which is a window of its own while it is open. */
  private itemsOf(owner: ElementNode, top: Hwnd, range: ItemRange, role?: Role | null): Element[] {
    const own = Number(owner.key);
    const list = owner.role === 'combobox' ? listOf(own) : 0;
    // A list that is always open is a child of its combo box, and is read as that.
    const control = list && !user32.IsChild(own, list) ? list : own;
    const isVisible = user32.IsWindowVisible(control) !== 0;
    const read =
      range.inViewOnly && !isVisible ? [] : readItems(control, baseClassOf(control), this.limitMs, range, role);
    const items = control === own ? read : nameItems(own, read, this.limitMs);
    if (items.length === 0) return [];
    const window = control !== own && isVisible ? control : top;
    const [frame, body, enabled] = [readFrame(control), this.bodyOf(control), findDisabled(own) === null];
    const isFocused = inputStateOf(control).focus === control;
    const elements = new Map<string, Element>();
    for (const {
      key,
      parent,
      roles: [main, ...otherRoles],
      name,
      hasUnknownName,
      id,
      rect,
      states,
    } of items) {
      const box = rect && rectToScreen(frame, rect);
      elements.set(key, {
        key: `${own} ${key}`,
        parent: (parent && elements.get(parent)) || owner,
        role: main!,
        otherRoles,
        name,
        unknown: hasUnknownName ? ['name'] : [],
        id,
        traits: { secondary: true },
        hwnd: window,
        bounds: box && isVisible ? clipToParents(intersect(box, body), control, window) : 'hidden',
        states: {
          password: false,
          focused: isFocused && !!states?.selected,
          ...states,
          enabled: enabled && states?.enabled !== false,
        },
        handle: { control, item: key, box },
      });
    }
    return [...elements.values()];
  }
}

export const createWin32Elements = (reader: Reader, lastReadings: LastReadings = {}): ElementsPort => ({
  treeOf(hwnd, totalMs, silenceMs = totalMs) {
    const budget = { totalMs, endMs: systemClock.now() + totalMs + TREE_GRACE_MS };
    const providers: Providers = {
      isAvailable: () => reader.whyUnavailable(budget.endMs) === null,
      ask: (question) => reader.ask({ ...question, limitMs: silenceMs }, budget),
    };
    const classic = new ClassicTree(hwnd, silenceMs, budget);
    return new UiaTree(hwnd, providers, createNativeWindows(silenceMs), classic, lastReadings);
  },
  whyUnavailable: () => null,
  describe() {
    try {
      const reason = reader.whyUnavailable();
      return reason === null
        ? 'can be read, through UI Automation too'
        : `can be read in classic controls only. UI Automation is not there: ${reason}`;
    } catch (error) {
      if (!isRefusal(error)) throw error;
      return 'can be read in classic controls. The process that reads UI Automation is still starting';
    }
  },
  // An edit control takes Ctrl+A only in programs that use version 6 of the common controls.
  selectAllKeys: ['Ctrl+Home', 'Ctrl+Shift+End'],
});
