// GTK 2.24.
import type { TreeNode } from '../../node.js';
import { hasPlace, STATE } from '../../protocol.js';
import { KIND, liesIn } from '../../roles.js';
import { HitTester } from '../base/hit-tester.js';
import type { Box } from '../base/layout.js';
import { WidgetWalker } from '../widgets.js';
import { AtkDescriber, AtkLayout } from './atk.js';

class Gtk2Walker extends WidgetWalker {
  /** A viewport and the items of an open menu lack the state `showing`. Those of a menu that was never open have no place. */
  override isShown(node: Pick<TreeNode, 'ref' | 'kind' | 'parent'>): boolean {
    const isInMenu = node.kind === KIND.menu || liesIn(node, KIND.menu);
    if (super.isShown(node) || !this.reader.has(node.ref, STATE.visible)) return super.isShown(node);
    return node.kind === KIND.viewport || (isInMenu && hasPlace(this.reader.one(node.ref, 'onScreen')));
  }
}

class Gtk2Layout extends AtkLayout {
  /** The items of a menu that has closed keep their places, which count from a window that is no longer shown. */
  protected override measure(node: TreeNode): Box | null {
    const box = super.measure(node);
    return node.parent?.kind !== KIND.menu || liesIn(node, KIND.comboBox) || box?.pane?.isMenu ? box : null;
  }
}

class Gtk2HitTester extends HitTester {
  protected override childrenMayOverlap({ kind }: TreeNode): boolean {
    return kind === KIND.panel;
  }
}

export const gtk2 = { Walker: Gtk2Walker, Describer: AtkDescriber, Layout: Gtk2Layout, HitTester: Gtk2HitTester };
