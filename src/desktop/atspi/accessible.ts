// The calls and numbers of AT-SPI 2.
import { ROLES, type Role } from '../../roles.js';
import type { Bus, Call, Ref } from '../linux/bus.js';

const ACCESSIBLE = 'org.a11y.atspi.Accessible';
const ROOT_PATH = '/org/a11y/atspi/accessible/root';

const property =
  (name: string, owner: string = ACCESSIBLE) =>
  (to: Ref): Call => ({ to, method: 'org.freedesktop.DBus.Properties.Get', args: [owner, name] });
const method =
  (name: string) =>
  (to: Ref): Call => ({ to, method: `${ACCESSIBLE}.${name}` });
const extents =
  (coordinates: number) =>
  (to: Ref): Call => ({ to, method: 'org.a11y.atspi.Component.GetExtents', args: [coordinates] });

/** x, y, width and height, in the toolkit's own pixels. */
export type Extents = readonly [number, number, number, number];

interface Answers {
  name: string;
  childCount: number;
  children: Ref[];
  kind: number;
  states: number[];
  relations: [number, Ref[]][];
  onScreen: Extents;
  inWindow: Extents;
  text: string;
  toolkit: string;
}

const QUESTIONS: Record<keyof Answers, (to: Ref) => Call> = {
  name: property('Name'),
  toolkit: ([program]) => property('ToolkitName', 'org.a11y.atspi.Application')([program, ROOT_PATH]),
  childCount: property('ChildCount'),
  children: method('GetChildren'),
  kind: method('GetRole'),
  states: method('GetState'),
  relations: method('GetRelationSet'),
  onScreen: extents(0),
  inWindow: extents(1),
  text: (to) => ({
    to,
    method: 'org.a11y.atspi.Text.GetText',
    args: [
      ['i', 0],
      ['i', -1],
    ],
  }),
};

export type Answered<Name extends keyof Answers> = { [Key in Name]: Answers[Key] | null };

/** Puts the same questions to many objects at once. */
export type Ask = <Name extends keyof Answers>(refs: readonly Ref[], ...names: Name[]) => Answered<Name>[];

export function askOn(bus: Bus, limitMs: number): Ask {
  return <Name extends keyof Answers>(refs: readonly Ref[], ...names: Name[]) => {
    const replies = bus.callAll(
      refs.flatMap((ref) => names.map((name) => QUESTIONS[name](ref))),
      limitMs,
    );
    return refs.map(
      (_, i) => Object.fromEntries(names.map((name, k) => [name, replies[i * names.length + k]])) as Answered<Name>,
    );
  };
}

export const REGISTRY: Ref = ['org.a11y.atspi.Registry', ROOT_PATH];
export const LABELLED_BY = 2;
export const STATE = {
  active: 1 << 1,
  enabled: 1 << 8,
  focused: 1 << 12,
  modal: 1 << 16,
  selected: 1 << 23,
  sensitive: 1 << 24,
  showing: 1 << 25,
  visible: 1 << 30,
};

/** AT-SPI's roles, which are called kinds here to tell them from ARIA's. */
export const KIND = {
  alert: 2,
  checkBox: 7,
  checkMenuItem: 8,
  comboBox: 11,
  dialog: 16,
  fileChooser: 19,
  listItem: 32,
  menu: 33,
  menuBar: 34,
  menuItem: 35,
  pageTab: 37,
  passwordText: 40,
  popupMenu: 41,
  pushButton: 43,
  radioButton: 44,
  radioMenuItem: 45,
  scrollPane: 49,
  slider: 51,
  spinButton: 52,
  tableCell: 56,
  text: 61,
  toggleButton: 62,
  entry: 79,
  heading: 83,
  link: 88,
  documentWeb: 95,
};

const KINDS_OF: Partial<Record<Role, number[]>> = {
  button: [KIND.pushButton, KIND.toggleButton],
  cell: [KIND.tableCell],
  checkbox: [KIND.checkBox],
  combobox: [KIND.comboBox],
  heading: [KIND.heading],
  link: [KIND.link],
  menuitem: [KIND.menuItem, KIND.checkMenuItem, KIND.radioMenuItem],
  option: [KIND.listItem],
  radio: [KIND.radioButton],
  slider: [KIND.slider],
  spinbutton: [KIND.spinButton],
  tab: [KIND.pageTab],
  textbox: [KIND.text, KIND.entry, KIND.passwordText],
};
const ROLE_OF = new Map(ROLES.flatMap((role) => (KINDS_OF[role] ?? []).map((kind) => [kind, role])));

export function roleOf(kind: number, name: string, { inComboBox }: { inComboBox: boolean }): Role {
  // GTK makes one object of a submenu and the item that opens it.
  const role = kind === KIND.menu && name && !inComboBox ? 'menuitem' : (ROLE_OF.get(kind) ?? 'generic');
  return role === 'menuitem' && inComboBox ? 'option' : role;
}
