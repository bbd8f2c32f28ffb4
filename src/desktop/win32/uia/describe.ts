// An element's properties in the terms of `Element`.
import type { Rect } from '../../../contract.js';
import { COMPOSITE_ROLES, NAMED_BY_CONTENT, type Role } from '../../../roles.js';
import type { Element, ElementNode, ElementStates } from '../../ports/index.js';
import { CONTROL_TYPE, EXPAND_COLLAPSE_STATE, TOGGLE_STATE } from './constants.js';
import type { Properties, Snapshot } from './protocol.js';

/** The roles of each control type, with the main one first. */
const ROLES_OF: Partial<Record<keyof typeof CONTROL_TYPE, Role[]>> = {
  Button: ['button'],
  CheckBox: ['checkbox'],
  ComboBox: ['combobox'],
  DataGrid: ['table'],
  DataItem: ['cell', 'row'],
  Edit: ['textbox'],
  Group: ['group'],
  HeaderItem: ['columnheader'],
  Hyperlink: ['link'],
  Image: ['img'],
  List: ['list'],
  ListItem: ['option', 'listitem', 'row'],
  Menu: ['menu'],
  MenuBar: ['menubar'],
  MenuItem: ['menuitem'],
  ProgressBar: ['progressbar'],
  RadioButton: ['radio'],
  Slider: ['slider'],
  Spinner: ['spinbutton'],
  SplitButton: ['button'],
  StatusBar: ['status'],
  Tab: ['tablist'],
  TabItem: ['tab'],
  Table: ['table'],
  ToolBar: ['toolbar'],
  Tree: ['tree'],
  TreeItem: ['treeitem'],
  Window: ['dialog'],
};

const BY_NUMBER = new Map(
  Object.entries(ROLES_OF).map(([name, roles]) => [CONTROL_TYPE[name as keyof typeof CONTROL_TYPE], roles]),
);

/** Most elements of a large window have one of these types. None of them scrolls or groups other elements. */
const LEAF_TYPES = [
  'Button',
  'CheckBox',
  'Edit',
  'HeaderItem',
  'Hyperlink',
  'Image',
  'RadioButton',
  'ScrollBar',
  'Text',
] as const;

/** The control types that a search for a role has no use for. A role that goes by its content needs them all. */
export function typesWithout(role: Role | null | undefined): number[] {
  if (!role || role === 'generic' || NAMED_BY_CONTENT.includes(role)) return [];
  const wanted = role === 'switch' ? 'button' : role;
  return LEAF_TYPES.filter((type) => !ROLES_OF[type]?.includes(wanted)).map((type) => CONTROL_TYPE[type]);
}

function rolesOf({ ControlType: type, ValueIsReadOnly, ToggleToggleState, children }: Snapshot): Role[] {
  // Qt has no bar of headers, and gives that bar's type to each header.
  if (type === CONTROL_TYPE.Header && children.length === 0) return ['columnheader'];
  if (type === CONTROL_TYPE.Document && ValueIsReadOnly === false) return ['textbox'];
  if (type === CONTROL_TYPE.Button && ToggleToggleState !== undefined) return ['button', 'switch'];
  return BY_NUMBER.get(type ?? 0) ?? ['generic'];
}

const namesIn = ({ children }: Snapshot): string[] => children.flatMap((child) => child.Name || namesIn(child));

export function identify(snapshot: Snapshot): Omit<ElementNode, 'key' | 'parent'> {
  const [role, ...otherRoles] = rolesOf(snapshot) as [Role, ...Role[]];
  const parts = NAMED_BY_CONTENT.includes(role) ? namesIn(snapshot) : [];
  return { role, otherRoles, name: snapshot.Name ?? '', ...(parts.length > 0 && { content: parts.join(' '), parts }) };
}

/** Null for an element that has no place. */
export function boxOf({ BoundingRectangle: box }: Properties): Rect | null {
  const [left = 0, top = 0, width = 0, height = 0] = box ?? [];
  const rect = {
    left: Math.round(left),
    top: Math.round(top),
    right: Math.round(left + width) - 1,
    bottom: Math.round(top + height) - 1,
  };
  return rect.right >= rect.left && rect.bottom >= rect.top ? rect : null;
}

export function statesOf(own: Properties, role: Role): ElementStates {
  const { ToggleToggleState: toggle, ExpandCollapseExpandCollapseState: fold, SelectionItemIsSelected: selected } = own;
  const isField = role === 'textbox' || COMPOSITE_ROLES.includes(role);
  return {
    enabled: own.IsEnabled !== false,
    password: own.IsPassword === true,
    focused: own.HasKeyboardFocus,
    // A radio button tells its state as a selection.
    ...(role === 'radio' ? { checked: selected } : { selected }),
    ...(toggle !== undefined &&
      (toggle === TOGGLE_STATE.Indeterminate ? { mixed: true } : { checked: toggle === TOGGLE_STATE.On })),
    ...(fold !== undefined &&
      fold !== EXPAND_COLLAPSE_STATE.LeafNode && { expanded: fold !== EXPAND_COLLAPSE_STATE.Collapsed }),
    ...(isField && own.ValueIsReadOnly !== undefined && { editable: !own.ValueIsReadOnly }),
    ...(own.ControlType === CONTROL_TYPE.Document && role === 'textbox' && { multiline: true }),
  };
}

/** The roles that usually have each state, and the property that tells it. */
const USUAL_STATES = [
  ['checked', 'ToggleToggleState', ['checkbox', 'menuitem']],
  ['checked', 'SelectionItemIsSelected', ['radio']],
  ['selected', 'SelectionItemIsSelected', ['cell', 'option', 'tab', 'treeitem']],
  ['expanded', 'ExpandCollapseExpandCollapseState', ['combobox', 'treeitem']],
] as const;

/** Where no element of a window tells any of these, the system may lack the patterns. This gives a role's unknown states then. */
export function unknownStatesIn(root: Snapshot): (role: Role) => (keyof ElementStates)[] {
  const tells = (each: Snapshot, name: keyof Properties): boolean =>
    each[name] !== undefined || each.children.some((child) => tells(child, name));
  const hasPatterns = USUAL_STATES.some(([, property]) => tells(root, property));
  return (role) =>
    USUAL_STATES.flatMap(([state, , roles]) =>
      !hasPatterns && (roles as readonly Role[]).includes(role) ? state : [],
    );
}

export function valueOf(own: Properties, role: Role): Pick<Element, 'value' | 'range'> {
  const { RangeValueValue: now, RangeValueMinimum: min = -Infinity, RangeValueMaximum: max = Infinity } = own;
  const hasRange = now !== undefined && (role !== 'slider' || Number.isFinite(max - min));
  return { value: own.ValueValue ?? now?.toString(), ...(hasRange && { range: { min, max, now } }) };
}
