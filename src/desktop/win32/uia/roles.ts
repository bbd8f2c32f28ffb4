// Control types as roles, and the types that a search for a role can do without.
import { NAMED_BY_CONTENT, type Role } from '../../../roles.js';
import { CONTROL_TYPE } from './constants.js';
import type { TypeName } from './item.js';

/** The roles of each control type, with the main one first. */
const ROLES_OF: Partial<Record<TypeName, Role[]>> = {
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

const BY_NUMBER = new Map(Object.entries(ROLES_OF).map(([name, roles]) => [CONTROL_TYPE[name as TypeName], roles]));

export const rolesOfType = (type: number = 0): Role[] => BY_NUMBER.get(type) ?? ['generic'];

/** An element with one of these roles is described together with the text in it. */
export const ROLES_WITH_CONTENT: readonly Role[] = [...NAMED_BY_CONTENT, 'alert'];

/** Most elements of a large window have one of these types, and none of them scrolls. Each has the further roles that an adapter can give it. */
const LEAF_TYPES: Partial<Record<TypeName, Role[]>> = {
  Button: ['switch'],
  CheckBox: ['menuitem'],
  Edit: [],
  HeaderItem: [],
  Hyperlink: [],
  Image: [],
  RadioButton: ['menuitem'],
  ScrollBar: [],
  Text: ['heading'],
};

/** The control types that a search for any of these roles has no use for. A role that goes by its content needs them all. */
export function typesWithout(roles: readonly Role[]): number[] {
  if (roles.length === 0 || roles.some((role) => role === 'generic' || ROLES_WITH_CONTENT.includes(role))) return [];
  return (Object.keys(LEAF_TYPES) as TypeName[])
    .filter((type) => ![...(ROLES_OF[type] ?? []), ...LEAF_TYPES[type]!].some((role) => roles.includes(role)))
    .map((type) => CONTROL_TYPE[type]);
}
