// Qt 5.15, 6.4 and 6.8.
import type { Ref } from '../../../linux/bus.js';
import { isWithin, type Element, type ElementStates, type ElementTraits } from '../../../ports/index.js';
import { lineageOf, type TreeNode } from '../../node.js';
import { isObject, STATE } from '../../protocol.js';
import { KIND, liesIn } from '../../roles.js';
import { Describer } from '../base/describer.js';
import { WidgetWalker } from '../widgets.js';
import { QtHitTester } from './hit-tester.js';
import { isInContextMenu, QtLayout } from './layout.js';

const WITH_HEADERS = [KIND.table, KIND.tree, KIND.treeTable];

class QtWalker extends WidgetWalker {
  /** An action that is in several menus has the states that it has in the first. */
  override isShown(node: Pick<TreeNode, 'ref' | 'kind' | 'parent'>): boolean {
    return super.isShown(isInContextMenu(node) ? node.parent! : node);
  }

  /** Qt does not tell whether a dialog is modal, and most are. */
  override mayBeModal(): boolean {
    return true;
  }

  /** A combo box's name is its choice, whatever name its program gave it. */
  protected override isNamedByChoice(): boolean {
    return true;
  }
}

class QtDescriber extends Describer {
  /** A button can pass its focus on to a field, as those beneath an editor do. Both then call themselves focused. */
  override amongFields(element: Element, fields: () => readonly Element[]): Element {
    const { role, states, traits, key } = element;
    const hasKeyboard = (field: Element): boolean => !!field.states.focused && !isWithin(field, [key]);
    const delegatesFocus =
      states.focused && ['button', 'checkbox', 'radio'].includes(role) && fields().some(hasKeyboard);
    return delegatesFocus
      ? { ...element, states: { ...states, focused: false }, traits: { ...traits, delegatesFocus } }
      : element;
  }

  /** A view and its items call themselves enabled, whatever they or the widgets around them are. Only a header tells the truth. */
  protected override statesOf(node: TreeNode): ElementStates {
    const withHeader = ({ ref, kind }: TreeNode): Ref[] =>
      [ref, WITH_HEADERS.includes(kind) ? this.reader.one(ref, 'firstHeader') : null].filter(isObject);
    const enabled = lineageOf(node).every((each) => withHeader(each).every((ref) => this.isEnabled(ref)));
    // The current tab calls itself focused wherever the keys go.
    const isIdleTab = node.kind === KIND.pageTab && !this.reader.has(node.parent!.ref, STATE.focused);
    // From 6.8 on, an editable combo box calls itself editable, though only the field inside it has the text.
    const isComboBox = node.kind === KIND.comboBox;
    return {
      ...super.statesOf(node),
      enabled,
      ...(isIdleTab && { focused: false }),
      ...(isComboBox && { editable: false }),
    };
  }

  /** Qt does not tell whether a menu's item that is unchecked can be checked. */
  protected override isCheckable(node: TreeNode): boolean {
    return node.kind === KIND.menuItem || super.isCheckable(node);
  }

  protected override traitsOf(node: TreeNode): ElementTraits {
    const mayBeDisabled = node.kind === KIND.pageTab || (!!node.cell && !node.cells && !liesIn(node, KIND.comboBox));
    // The file dialog selects each folder of a path as it is typed. After quick keys one stays selected, and Save then does nothing.
    const completesPaths = node.role === 'textbox' && liesIn(node, KIND.dialog);
    const takesPath = completesPaths && this.idOf(node) === 'fileNameEdit';
    return { ...super.traitsOf(node), mayBeDisabled, completesPaths, takesPath };
  }

  /** Qt gives a path of object names, whose last is the object's own. */
  protected override idOf(node: TreeNode): string | undefined {
    return super.idOf(node)?.split('.').at(-1);
  }

  /** An editable combo box that is empty is named after its label. */
  protected override choiceOf({ ref }: TreeNode): string | undefined {
    const children = this.reader.one(ref, 'children') ?? [];
    const field = children[this.reader.each(children, 'kind').indexOf(KIND.text)];
    return (field ? this.reader.texts([field])[0] : this.reader.one(ref, 'name')) ?? undefined;
  }
}

export const qt = { Walker: QtWalker, Describer: QtDescriber, Layout: QtLayout, HitTester: QtHitTester };
