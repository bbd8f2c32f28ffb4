// GTK 2.24.
import type { TreeNode } from '../../node.js';
import { hasPlace, STATE } from '../../protocol.js';
import { KIND, liesIn } from '../../roles.js';
import { HitTester } from '../base/hit-tester.js';
import { WidgetWalker } from '../widgets.js';
import { AtkDescriber, AtkLayout } from './atk.js';

class Gtk2Walker extends WidgetWalker {
  /** A viewport and the items of an open menu lack the state `showing`. The items of a closed menu have no place. */
  override isShown(node: Pick<TreeNode, 'ref' | 'kind' | 'parent'>): boolean {
    const isInMenu = node.kind === KIND.menu || liesIn(node, KIND.menu);
    if (super.isShown(node) || !this.reader.has(node.ref, STATE.visible)) return super.isShown(node);
    return node.kind === KIND.viewport || (isInMenu && hasPlace(this.reader.one(node.ref, 'onScreen')));
  }
}

class Gtk2HitTester extends HitTester {
  protected override childrenMayOverlap({ kind }: TreeNode): boolean {
    return kind === KIND.panel;
  }
}

export const gtk2 = { Walker: Gtk2Walker, Describer: AtkDescriber, Layout: AtkLayout, HitTester: Gtk2HitTester };
