// Where an element shows: in which window, and how much of it.
import type { Hwnd, Rect } from '../../../contract.js';
import { centreOf, contains, intersect, subtract } from '../../../geometry.js';
import { clientArea, rectToScreen } from '../../frame.js';
import { unlessGone, type WindowsPort } from '../../ports/index.js';
import { adapterOf } from './adapters/index.js';
import { hasType, isExpanded, type Item } from './item.js';

/** Rects are on the screen. */
export interface Place {
  readonly hwnd: Hwnd;
  /** All of the element. Null if that is not known. */
  readonly box: Rect | null;
  /** The part that is in view; or why none is. */
  readonly shown: Rect | 'hidden' | 'scrolled out of view';
  /** What it leaves to its children. */
  readonly clip: Rect | null;
  /** The part in which its content scrolls. For a combo box, that is its open list. */
  readonly viewport: Rect | null;
  /** Whether it is, or lies in, a pane that scrolls and is not hidden. */
  readonly isInPane: boolean;
  /** Whether it lies in a list, a menu or an item that is closed. */
  readonly isFolded: boolean;
}

interface Surface {
  readonly hwnd: Hwnd;
  readonly area: Rect | null;
}

/** Whether the item is part of what its parent opens. */
export const isOpenedByParent = (item: Item): boolean =>
  (hasType(item.outer, 'ComboBox') && hasType(item, 'List', 'ListItem')) ||
  (hasType(item.outer, 'MenuItem') && hasType(item, 'Menu', 'MenuItem'));

/** A menu, or a popup that is no window to the system, lies over the panes that hold it in the tree. */
const isPopup = (item: Item): boolean =>
  !!item.outer && (hasType(item, 'Menu') || (hasType(item, 'Window') && !item.snapshot.NativeWindowHandle));

/** The places of one provider's elements at one moment. */
export class Layout {
  private knownMenus?: Surface[];

  /** `own` holds the provider, and is `searched` or one of its popups. */
  constructor(
    private readonly windows: WindowsPort,
    private readonly searched: Hwnd,
    private readonly own: Surface,
  ) {}

  placeOf(item: Item, outer: Place | null): Place {
    const adapter = adapterOf(item);
    const box = adapter.boxOf(item);
    const popup = this.popupOf(item, box);
    const floats = isOpenedByParent(item) || (isPopup(item) && !adapter.lags(item));
    const isInClosed = isOpenedByParent(item) || (hasType(item, 'TreeItem') && hasType(item.outer, 'TreeItem'));
    const isFolded = !popup && (!!outer?.isFolded || (isInClosed && isExpanded(item.outer!) === false));
    const hwnd = popup?.hwnd ?? outer?.hwnd ?? this.own.hwnd;
    const around = popup ? popup.area : !outer || (floats && hwnd === this.own.hwnd) ? this.own.area : outer.clip;

    const part = box && around && intersect(box, around);
    const isOutside = !!box && !part;
    const isInView = !!part && !item.snapshot.IsOffscreen;
    const isAway = isOutside || (!isInView && !!outer?.isInPane && adapter.isScrolledAway(item));
    const shown = isFolded ? 'hidden' : isInView ? part : isAway ? 'scrolled out of view' : 'hidden';
    const clip = box && outer && adapter.clipsChildren(item) ? part : around;
    // An element without a box can still hold children that show.
    const viewport = isAway ? null : (this.listOf(item)?.area ?? clip);
    const isInPane = !!outer?.isInPane || (shown !== 'hidden' && adapter.scrolls(item));
    return { hwnd, box: isAway && !isOutside ? null : box, shown, clip, viewport, isInPane, isFolded };
  }

  /** The open menus and lists of the searched window, front first. */
  private get menus(): Surface[] {
    const { windows, searched } = this;
    const areaOf = (hwnd: Hwnd): Rect => rectToScreen(windows.frame(hwnd), clientArea(windows.frame(hwnd)));
    return (this.knownMenus ??= windows
      .popups(windows.root(searched))
      .flatMap((hwnd) => unlessGone(() => (windows.isMenu(hwnd) ? { hwnd, area: areaOf(hwnd) } : null)) ?? []));
  }

  /** Only one combo box can be open, so the popup in front is its list. */
  private listOf(item: Item | null): Surface | undefined {
    return hasType(item, 'ComboBox') && isExpanded(item!) ? this.menus[0] : undefined;
  }

  /** A framework can list the content of a popup window in the tree of the window that has opened it. */
  private popupOf(item: Item, box: Rect | null): Surface | undefined {
    if (isOpenedByParent(item)) {
      const isPlaced = box && !item.snapshot.IsOffscreen && isExpanded(item.outer!) !== false;
      return (isPlaced && this.menus.find(({ area }) => contains(area!, centreOf(box)))) || this.listOf(item.outer);
    }
    return box && isPopup(item) ? this.menus.find(({ area }) => subtract(box, area!).length === 0) : undefined;
  }
}
