import type { Role } from '../../roles.js';
import { KIND } from './protocol.js';

/** The roles of each kind, with the main one first. */
const ROLES_OF: Partial<Record<keyof typeof KIND, Role[]>> = {
  alert: ['alert'],
  checkBox: ['checkbox'],
  checkMenuItem: ['menuitem'],
  columnHeader: ['columnheader'],
  comboBox: ['combobox'],
  dialog: ['dialog'],
  documentWeb: ['generic'],
  entry: ['textbox'],
  fileChooser: ['dialog'],
  grouping: ['group'],
  heading: ['heading'],
  icon: ['img'],
  image: ['img'],
  infoBar: ['alert'],
  levelBar: ['progressbar'],
  link: ['link'],
  list: ['list'],
  listBox: ['list'],
  listItem: ['option', 'listitem', 'row'],
  menu: ['menu'],
  menuBar: ['menubar'],
  menuItem: ['menuitem'],
  notification: ['alert'],
  pageTab: ['tab'],
  pageTabList: ['tablist'],
  passwordText: ['textbox'],
  popupMenu: ['menu'],
  progressBar: ['progressbar'],
  pushButton: ['button'],
  pushButtonMenu: ['button', 'generic'],
  radioButton: ['radio'],
  radioMenuItem: ['menuitem'],
  slider: ['slider'],
  spinButton: ['spinbutton'],
  statusBar: ['status'],
  switch: ['switch', 'checkbox', 'generic'],
  table: ['table'],
  tableCell: ['cell'],
  tableColumnHeader: ['columnheader'],
  tableRow: ['row'],
  text: ['textbox'],
  toggleButton: ['button', 'switch'],
  toolBar: ['toolbar'],
  tree: ['tree'],
  treeItem: ['treeitem'],
  treeTable: ['tree', 'table'],
};

const BY_NUMBER = new Map(Object.entries(ROLES_OF).map(([name, roles]) => [KIND[name as keyof typeof KIND], roles]));

/** The kinds that take a role from their name or their ancestors. A dial is read with the sliders, since the wheel turns both. */
const ALSO: Partial<Record<Role, number[]>> = {
  group: [KIND.panel],
  menuitem: [KIND.menu],
  option: [KIND.menuItem, KIND.checkMenuItem, KIND.radioMenuItem],
  slider: [KIND.dial],
  switch: [KIND.checkBox],
  treeitem: [KIND.tableCell],
};

/** The kinds that can have a role. Null if any kind can. */
export function kindsOf(role: Role | null | undefined): number[] | null {
  if (!role || role === 'generic' || role === 'tabpanel') return null;
  return [...[...BY_NUMBER].flatMap(([kind, roles]) => (roles.includes(role) ? kind : [])), ...(ALSO[role] ?? [])];
}

interface Lineage {
  readonly kind: number;
  readonly parent: Lineage | null;
}

export const liesIn = ({ parent }: Pick<Lineage, 'parent'>, ...kinds: number[]): boolean =>
  parent !== null && (kinds.includes(parent.kind) || liesIn(parent, ...kinds));

export function rolesOf(node: Lineage, name: string): Role[] {
  const { kind, parent } = node;
  const roles = BY_NUMBER.get(kind) ?? ['generic'];
  const inComboBox = liesIn(node, KIND.comboBox);
  if (roles[0] === 'menuitem' && inComboBox) return ['option'];
  // GTK makes one object of a submenu and the item that opens it.
  if (kind === KIND.menu && name && !inComboBox) return ['menuitem', 'menu'];
  if (kind === KIND.tableCell && liesIn(node, KIND.treeTable, KIND.tree)) return ['cell', 'treeitem'];
  if (kind === KIND.panel && name) return ['group'];
  if (parent?.kind === KIND.pageTab && roles[0] === 'generic' && kind !== KIND.label) return ['tabpanel'];
  return roles;
}
