// Swing, through java-atk-wrapper 0.40.
import type { Ref } from '../../linux/bus.js';
import { fitOnScreen, scaleExtents, type Fit, type Pane } from '../anchors.js';
import { remember, topOf, type NodeSource, type TreeNode } from '../node.js';
import { hasPlace, isObject, keyOf, STATE, type Extents } from '../protocol.js';
import type { Reader } from '../reader.js';
import { KIND, liesIn } from '../roles.js';
import { HitTester } from './base/hit-tester.js';
import { Layout, type Box } from './base/layout.js';
import { Walker } from './base/walker.js';

/** An open menu lies at most this far below its window: in the root pane, the layered pane and two panels. */
const POPUP_DEPTH = 5;

const childrenOf = (reader: Reader, refs: readonly Ref[]): Ref[] =>
  reader.each(refs, 'children').flatMap((children) => children?.filter(isObject) ?? []);

class SwingWalker extends Walker {
  protected override mayShowChildren(containers: TreeNode[]): TreeNode[] {
    const isClosed = ({ ref, kind }: TreeNode): boolean => kind === KIND.menu && !this.reader.has(ref, STATE.selected);
    return containers.filter((node) => this.isShown(node) && !isClosed(node));
  }
}

class SwingLayout extends Layout {
  private readonly popups: Map<string, Ref[]> = new Map();

  /** A frame tells no place, and a dialog a wrong one. Their root pane fills the client area, and tells the right one. */
  static override fit(reader: Reader, top: Ref, pane: Pane): Fit[] {
    const [rootPane] = childrenOf(reader, [top]);
    const extents = rootPane && reader.one(rootPane, 'onScreen');
    return hasPlace(extents) ? fitOnScreen(pane, reader.one(top, 'name'), extents) : [];
  }

  protected override measure(node: TreeNode): Box | null {
    const [ref] = node.parent ? [node.ref] : childrenOf(this.reader, [node.ref]);
    const extents = ref && this.extentsOf(ref, topOf(node).ref);
    return extents ? { rect: scaleExtents(this.anchor, extents) } : null;
  }

  /** A menu's items count from the true place of the item that has opened it, and not from the menu. */
  private extentsOf(ref: Ref, top: Ref): Extents | null {
    const { onScreen: own, parent } = this.reader.ask([ref], 'onScreen', 'parent')[0]!;
    if (!hasPlace(own) || !isObject(parent) || this.reader.one(parent, 'kind') !== KIND.menu)
      return hasPlace(own) ? own : null;
    const [menu, opener] = [this.placeOfMenuOf(ref, top), this.extentsOf(parent, top)];
    if (!menu || !opener) return null;
    const [x, y] = [own[0] - opener[0], own[1] - opener[1]];
    const liesInMenu = x >= 0 && y >= 0 && x + own[2] <= menu[2] && y + own[3] <= menu[3];
    return liesInMenu ? [menu[0] + x, menu[1] + y, own[2], own[3]] : null;
  }

  /** Null while the menu is closed. A menu lies in its window's layered pane, or if it does not fit there, in a window of its own. */
  private placeOfMenuOf(item: Ref, top: Ref): Extents | null {
    const { reader } = this;
    const popups = remember(this.popups, '', () => {
      const program = reader.one(top, 'parent');
      const found: Ref[] = [];
      for (let [level, depth] = [isObject(program) ? [program] : [], 0]; depth <= POPUP_DEPTH; depth++) {
        const children = childrenOf(reader, level);
        const shown = children.filter((ref) => reader.has(ref, STATE.showing));
        found.push(...shown.filter((ref) => reader.one(ref, 'kind') === KIND.popupMenu));
        level = shown.filter((ref) => ![KIND.popupMenu, KIND.menuBar, KIND.toolBar].includes(reader.one(ref, 'kind')!));
      }
      return found;
    });
    const own = popups.find((popup) => childrenOf(reader, [popup]).some((ref) => keyOf(ref) === keyOf(item)));
    const extents = own && reader.one(own, 'onScreen');
    return hasPlace(extents) ? extents : null;
  }
}

class SwingHitTester extends HitTester {
  protected override isInMenu(node: TreeNode): boolean {
    return liesIn(node, KIND.menu, KIND.popupMenu);
  }

  /** Swing draws earlier children over later ones. A root pane's glass pane lets presses through. */
  protected override inFrontOf(node: TreeNode, siblings: readonly NodeSource[]): NodeSource[] {
    const index = siblings.findIndex(({ ref }) => keyOf(ref) === node.key);
    return node.parent?.kind === KIND.rootPane ? [] : siblings.slice(0, index < 0 ? undefined : index);
  }
}

export const swing = { Walker: SwingWalker, Layout: SwingLayout, HitTester: SwingHitTester };
