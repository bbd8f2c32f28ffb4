// The open menus that their program leaves out of its tree.
import { centreOf, contains } from '../../geometry.js';
import type { Ref } from '../linux/bus.js';
import type { Pane } from './anchors.js';
import type { Layout } from './layout.js';
import { OPENERS, refsOf, type TreeNode } from './node.js';
import { KIND, STATE } from './protocol.js';
import { liesIn } from './roles.js';

const isMenuOrList = (node: TreeNode): boolean =>
  node.kind === KIND.popupMenu || (node.kind === KIND.list && liesIn(node, ...OPENERS));

/** A search for such a menu is slow, so its answer is kept for as long as the menu's window is open. */
export class ContextMenus {
  private found: Map<string, Ref | null> = new Map();

  /** The outermost open menu that none of `nodes` stands for. Those are all that a search has read of the window's tree. */
  findMissing(nodes: readonly TreeNode[], layoutOf: (node: TreeNode) => Layout | undefined): Ref | null {
    const { toolkit, scene } = layoutOf(nodes[0]!)!;
    const { reader, panes } = scene;
    if (!toolkit.findContextMenu) return null;
    const shows = ({ bounds }: Pane, node: TreeNode): boolean => {
      const rect = reader.has(node.ref, STATE.showing) && layoutOf(node)?.boxOf(node)?.rect;
      return !!rect && contains(bounds, centreOf(rect));
    };
    const before = this.found;
    this.found = new Map();
    // Popups are listed front first, and a submenu lies in front of its menu.
    for (const pane of panes.filter(({ isMenu }) => isMenu).reverse()) {
      if (nodes.some((node) => isMenuOrList(node) && shows(pane, node))) continue;
      const key = `${nodes[0]!.ref[0]} ${pane.hwnd}`;
      const menu = before.has(key) ? before.get(key)! : toolkit.findContextMenu(reader, refsOf(nodes), pane);
      this.found.set(key, menu);
      if (menu) return menu;
    }
    return null;
  }
}
