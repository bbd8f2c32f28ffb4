// LibreOffice 7.4 builds its drop-downs of plain widgets, and Writer's body of paragraphs.
import type { Ref } from '../../linux/bus.js';
import type { ElementStates, ElementTraits } from '../../ports/index.js';
import { MAX_CHILDREN, topOf, type NodeSource, type TreeNode } from '../node.js';
import { RELATION, STATE } from '../protocol.js';
import type { Reader } from '../reader.js';
import { KIND } from '../roles.js';
import type { Content } from './base/describer.js';
import type { Identity } from './base/walker.js';
import { Gtk3Describer } from './gtk/gtk3.js';

const DROP_DOWN_KINDS = [KIND.text, KIND.comboBox, KIND.toggleButton];
/** A toolbar has the name of its drop-down on a panel that lies this far above it, at most. */
const MAX_WRAPPERS = 6;

/** A drop-down is a box with an entry, a combo box that is never shown and has the label, and a button. Only some show the entry. */
function partsOfDropDown(reader: Reader, ref: Ref): { entry: Ref; labelled: Ref } | null {
  if (reader.one(ref, 'kind') !== KIND.filler || reader.one(ref, 'childCount') !== DROP_DOWN_KINDS.length) return null;
  const children = reader.one(ref, 'children') ?? [];
  const isDropDown = `${reader.each(children, 'kind')}` === `${DROP_DOWN_KINDS}`;
  return isDropDown ? { entry: children[0]!, labelled: children[1]! } : null;
}

function nameOfDropDown(reader: Reader, labelled: Ref, parent: TreeNode | null): string {
  const named = [...reader.related(labelled, RELATION.labelledBy), labelled];
  for (let each = parent, level = 0; each?.childCount === 1 && level < MAX_WRAPPERS; each = each.parent, level++)
    named.push(each.ref);
  return reader.each(named, 'name').find(Boolean) ?? '';
}

/** Each keeps the role that it has by its kind. */
export function identifyField(reader: Reader, given: Identity, { ref, parent }: NodeSource): Identity {
  const { kind } = given;
  const ownName = (): string => reader.one(ref, 'name') ?? '';
  if (kind === KIND.documentText) return { kind, name: ownName(), otherRoles: ['textbox', 'generic'] };
  if (kind === KIND.tableCell && parent && reader.attribute(topOf(parent).ref, 'window-type') === 'combo')
    return { kind, name: ownName(), otherRoles: ['option'] };
  const parts = kind === KIND.filler && partsOfDropDown(reader, ref);
  return parts
    ? { kind: KIND.comboBox, name: nameOfDropDown(reader, parts.labelled, parent), otherRoles: ['generic'] }
    : given;
}

export class OfficeDescriber extends Gtk3Describer {
  /** Writer has objects only for the paragraphs in view. */
  override contentOf(node: TreeNode, states: ElementStates): Content {
    if (node.kind !== KIND.documentText) return super.contentOf(node, states);
    const { reader } = this;
    const children = reader.one(node.ref, 'children') ?? [];
    const kinds = reader.each(children, 'kind');
    return { value: reader.texts(children.filter((_, i) => kinds[i] === KIND.paragraph)).join('\n') };
  }

  protected override statesOf(node: TreeNode): ElementStates {
    const states = super.statesOf(node);
    if (node.kind !== KIND.documentText) return states;
    return { ...states, editable: this.reader.has(node.ref, STATE.editable), multiline: true };
  }

  protected override traitsOf(node: TreeNode): ElementTraits {
    const traits = super.traitsOf(node);
    if (node.kind === KIND.documentText) return { ...traits, takesTab: true };
    const table = node.kind === KIND.tableCell ? node.parent?.parent : node;
    if (table?.kind === KIND.table && table.childCount > MAX_CHILDREN) return { ...traits, namesCellsByAddress: true };
    return this.hidesChoice(node) ? { ...traits, keyboardOnly: true } : traits;
  }

  protected override choiceOf(node: TreeNode): string | undefined {
    return this.hidesChoice(node) ? undefined : super.choiceOf(node);
  }

  /** A drop-down without an entry tells its choice only while it is open, by its highlight. */
  private hidesChoice({ ref, kind }: TreeNode): boolean {
    const parts = kind === KIND.comboBox && partsOfDropDown(this.reader, ref);
    return !!parts && !this.reader.has(parts.entry, STATE.visible);
  }
}
