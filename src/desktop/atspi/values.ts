// The states and the values of objects.
import { COMPOSITE_ROLES } from '../../roles.js';
import type { Ref } from '../linux/bus.js';
import { ancestorsOf, type Element, type ElementStates, type ElementTraits } from '../ports/index.js';
import { EMBEDDED, withNestedText } from './nested-text.js';
import { refsOf, type TreeNode } from './node.js';
import { isObject, KIND, STATE } from './protocol.js';
import { withoutEmbedded } from './read-nodes.js';
import type { Reader } from './reader.js';
import { liesIn } from './roles.js';
import { toolkitOf } from './toolkits/index.js';
import { hasPlace } from './toolkits/toolkit.js';
import { readTree } from './tree.js';

const CHECKABLE = [
  KIND.checkBox,
  KIND.radioButton,
  KIND.checkMenuItem,
  KIND.radioMenuItem,
  KIND.toggleButton,
  KIND.switch,
];

export function statesOf(reader: Reader, node: TreeNode): ElementStates {
  const toolkit = toolkitOf(node);
  const has = (state: number): boolean => reader.has(node.ref, state);
  const isChecked = has(STATE.checked) || (node.kind === KIND.toggleButton && has(STATE.pressed));
  // A row of our own making answers with the states of its first cell.
  const isCheckable =
    !node.cells &&
    (isChecked || CHECKABLE.includes(node.kind) || has(STATE.checkable) || toolkit.isCheckable?.(reader, node));
  const isField = node.role === 'textbox' || COMPOSITE_ROLES.includes(node.role);
  const isEnabled = (ref: Ref): boolean => reader.has(ref, STATE.enabled) || reader.has(ref, STATE.sensitive);
  return {
    enabled: (toolkit.enabledBy?.(reader, node) ?? [node.ref]).every(isEnabled),
    password: node.kind === KIND.passwordText || (toolkit.isPassword?.(reader, node) ?? false),
    focused: has(STATE.focused),
    ...(isCheckable && (has(STATE.indeterminate) ? { mixed: true } : { checked: isChecked })),
    ...((has(STATE.selectable) || has(STATE.selected) || node.role === 'tab' || node.role === 'option') && {
      // Qt marks the current tab only by its focus.
      selected: has(STATE.selected) || (node.role === 'tab' && !has(STATE.selectable) && has(STATE.focused)),
    }),
    ...((has(STATE.expandable) || has(STATE.expanded)) && { expanded: has(STATE.expanded) }),
    ...(isField && {
      editable: (has(STATE.editable) || node.role === 'spinbutton') && !has(STATE.readOnly),
      multiline: has(STATE.multiline),
    }),
  };
}

export function traitsOf(reader: Reader, node: TreeNode): ElementTraits {
  const toolkit = toolkitOf(node);
  const isField = node.role === 'textbox' || COMPOSITE_ROLES.includes(node.role);
  return {
    mayBeDisabled: toolkit.hidesDisabled?.(node),
    toggles: node.kind === KIND.checkMenuItem,
    // A browser's own list for a select element does not tell where it has scrolled to.
    keyboardOnly:
      node.role === 'combobox' &&
      liesIn(node, KIND.documentWeb) &&
      !reader.has(node.ref, STATE.editable) &&
      (reader.one(node.ref, 'attributes')?.some(([name, value]) => name === 'tag' && value === 'select') ?? false),
    completesPaths: toolkit.takesPathsSlowly?.(node),
    takesTab: isField && reader.has(node.ref, STATE.multiline) && !liesIn(node, KIND.documentWeb),
  };
}

/** A page's own `id`, or the toolkit's. Qt gives a path of object names, whose last is the object's own. */
export function readIds(reader: Reader, nodes: readonly TreeNode[]): (string | undefined)[] {
  return reader.ask(refsOf(nodes), 'id', 'attributes').map(({ id, attributes }, i) => {
    const own =
      attributes?.find(([name]) => name === 'id')?.[1] ?? (nodes[i]!.toolkit === 'qt' ? id?.split('.').at(-1) : id);
    return (!nodes[i]!.cells && own) || undefined;
  });
}

/** A combo box's text if it takes any, and else the name of its choice. */
function readChoice(reader: Reader, node: TreeNode): string | undefined {
  if (reader.has(node.ref, STATE.editable)) return reader.texts([node.ref])[0] ?? undefined;
  if (toolkitOf(node).namesComboByChoice) return reader.one(node.ref, 'name') ?? undefined;
  const parts = readTree(reader, [node], { wanted: () => true, inViewOnly: toolkitOf(node).hidesChildren });
  const entry = parts.find(({ role, parent }) => role === 'textbox' && !liesIn({ parent }, KIND.list, KIND.listBox));
  if (entry) return reader.texts([entry.ref])[0] ?? undefined;
  const selection = reader.one(node.ref, 'selection');
  // For a choice in a submenu, GTK gives the submenu as the selection. Only the combo box's own name tells the choice.
  if (isObject(selection) && reader.one(selection, 'kind') === KIND.menu) {
    const own = reader.one(node.ref, 'name');
    const options = readTree(reader, [node], { wanted: () => true });
    return options.find(({ role, name }) => role === 'option' && name === own)?.name;
  }
  if (isObject(selection) && reader.one(selection, 'name')) return reader.one(selection, 'name')!;
  // GTK 4 shows the choice in a label, and a browser marks the chosen option.
  const labels = parts.filter((part) => part.kind === KIND.label && hasPlace(reader.one(part.ref, 'inWindow')));
  const shown = labels.filter((label) => !liesIn(label, KIND.listItem));
  // A combo row of libadwaita shows its title first, and its choice in a list of one item that does not scroll.
  const inRow = labels.find((label) => {
    const list = ancestorsOf(label).find(({ kind }) => kind === KIND.list);
    return list?.childCount === 1 && list.parent?.kind !== KIND.scrollPane && liesIn(list, KIND.comboBox);
  });
  const label = inRow ?? shown.find(({ name }) => name !== node.name) ?? shown[0];
  reader.ask(refsOf(parts), 'states');
  return (label ?? parts.find((part) => part.role === 'option' && reader.has(part.ref, STATE.selected)))?.name;
}

/** A container that has a name and no text of its own goes by that name, unless its text is what it is there for. */
const hasNestedText = ({ name, role }: TreeNode, text: string): boolean =>
  text.includes(EMBEDDED) && (!name || ['textbox', 'alert', 'status'].includes(role) || withoutEmbedded(text) !== '');

/** Passwords must have been left out. With `nested`, a text takes in that of the elements inside it. */
export function readValues(
  reader: Reader,
  nodes: readonly TreeNode[],
  { nested = false }: { nested?: boolean } = {},
): (string | undefined)[] {
  const texts = reader
    .texts(refsOf(nodes))
    .map((text, i) =>
      nested && text && hasNestedText(nodes[i]!, text) ? withNestedText(reader, nodes[i]!.ref, text) : text,
    );
  return nodes.map((node, i) => {
    const text = node.cells || texts[i] === null ? undefined : withoutEmbedded(texts[i]!);
    if (node.role === 'combobox') return readChoice(reader, node) ?? (text || undefined);
    if (node.role === 'slider') return readNumber(reader, node)?.toString();
    return node.role === 'textbox' || node.role === 'spinbutton' ? text : text || undefined;
  });
}

function readNumber(reader: Reader, { ref }: TreeNode): number | undefined {
  const now = reader.one(ref, 'now');
  // Browsers keep numbers in single precision.
  return now === null ? undefined : Number(now.toPrecision(7));
}

export function readRange(reader: Reader, node: TreeNode): Element['range'] {
  const { ref, role } = node;
  if (!['slider', 'spinbutton', 'progressbar'].includes(role)) return undefined;
  const { min, max, now } = reader.ask([ref], 'min', 'max', 'now')[0]!;
  if (role === 'slider' && (min === null || max === null || min >= max)) return undefined;
  return now === null ? undefined : { min: min ?? -Infinity, max: max ?? Infinity, now: readNumber(reader, node)! };
}
