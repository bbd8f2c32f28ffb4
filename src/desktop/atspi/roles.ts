import type { Role } from '../../roles.js';

/** AT-SPI's roles are called kinds here, to tell them from ARIA's. Each has its number, then ARIA's roles from the main one on. */
const KINDS = {
  alert: [2, 'alert'],
  checkBox: [7, 'checkbox'],
  checkMenuItem: [8, 'menuitem'],
  columnHeader: [10, 'columnheader'],
  comboBox: [11, 'combobox'],
  dateEditor: [12],
  dial: [15],
  dialog: [16, 'dialog'],
  fileChooser: [19, 'dialog'],
  filler: [20],
  frame: [23],
  icon: [26, 'img'],
  image: [27, 'img'],
  label: [29],
  layeredPane: [30],
  list: [31, 'list'],
  listItem: [32, 'option', 'listitem', 'row'],
  menu: [33, 'menu'],
  menuBar: [34, 'menubar'],
  menuItem: [35, 'menuitem'],
  pageTab: [37, 'tab'],
  pageTabList: [38, 'tablist'],
  panel: [39],
  passwordText: [40, 'textbox'],
  popupMenu: [41, 'menu'],
  progressBar: [42, 'progressbar'],
  pushButton: [43, 'button'],
  radioButton: [44, 'radio'],
  radioMenuItem: [45, 'menuitem'],
  rootPane: [46],
  scrollBar: [48],
  scrollPane: [49],
  slider: [51, 'slider'],
  spinButton: [52, 'spinbutton'],
  statusBar: [54, 'status'],
  table: [55, 'table'],
  tableCell: [56, 'cell'],
  tableColumnHeader: [57, 'columnheader'],
  tableRowHeader: [58],
  text: [61, 'textbox'],
  toggleButton: [62, 'button', 'switch'],
  toolBar: [63, 'toolbar'],
  toolTip: [64],
  tree: [65, 'tree'],
  treeTable: [66, 'tree', 'table'],
  viewport: [68],
  paragraph: [73],
  entry: [79, 'textbox'],
  heading: [83, 'heading'],
  section: [85],
  link: [88, 'link'],
  tableRow: [90, 'row'],
  treeItem: [91, 'treeitem'],
  documentText: [94],
  documentWeb: [95],
  listBox: [98, 'list'],
  grouping: [99, 'group'],
  notification: [101, 'alert'],
  infoBar: [102, 'alert'],
  levelBar: [103, 'progressbar'],
  landmark: [110],
  pushButtonMenu: [129, 'button', 'generic'],
  switch: [130, 'switch', 'checkbox', 'generic'],
} satisfies Record<string, [number, ...Role[]]>;

export const KIND = Object.fromEntries(Object.entries(KINDS).map(([name, [kind]]) => [name, kind])) as Record<
  keyof typeof KINDS,
  number
>;
const BY_NUMBER = new Map<number, Role[]>(Object.values(KINDS).map(([kind, ...roles]) => [kind, roles]));

/** The children of these kinds are drawn outside their parent. */
export const OPENERS = [KIND.menu, KIND.menuItem, KIND.popupMenu, KIND.comboBox];
export const CHECK_BOXES = [KIND.checkBox, KIND.radioButton, KIND.switch, KIND.toggleButton];
export const FIELDS = [KIND.entry, KIND.passwordText, KIND.comboBox, KIND.slider, KIND.spinButton];
export const LISTS = [KIND.list, KIND.listBox, KIND.table, KIND.tree, KIND.treeTable];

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
  const roles: Role[] = BY_NUMBER.get(kind)?.length ? BY_NUMBER.get(kind)! : ['generic'];
  const inComboBox = liesIn(node, KIND.comboBox);
  if (roles[0] === 'menuitem' && inComboBox) return ['option'];
  // GTK makes one object of a submenu and the item that opens it.
  if (kind === KIND.menu && name && !inComboBox) return ['menuitem', 'menu'];
  if (kind === KIND.tableCell && liesIn(node, KIND.treeTable, KIND.tree)) return ['cell', 'treeitem'];
  if (kind === KIND.panel && name) return ['group'];
  if (parent?.kind === KIND.pageTab && roles[0] === 'generic' && kind !== KIND.label) return ['tabpanel'];
  return roles;
}
