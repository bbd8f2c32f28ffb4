// The calls and numbers of AT-SPI 2.
import type { Point } from '../../contract.js';
import type { BusValue } from '../linux/bus-values.js';
import type { Call, Ref } from '../linux/bus.js';

const ROOT_PATH = '/org/a11y/atspi/accessible/root';
export const REGISTRY: Ref = ['org.a11y.atspi.Registry', ROOT_PATH];
/** The bus and its registry start when they are first asked for. */
export const START_LIMIT_MS = 5000;

const int = (value: number): BusValue => ['i', value];
const property =
  (owner: string, name: string) =>
  (to: Ref): Call => ({
    to,
    method: 'org.freedesktop.DBus.Properties.Get',
    args: [`org.a11y.atspi.${owner}`, name],
  });
const method =
  (name: string, ...args: BusValue[]) =>
  (to: Ref): Call => ({ to, method: `org.a11y.atspi.${name}`, args });
const ofProgram =
  (name: string) =>
  ([program]: Ref): Call =>
    property('Application', name)([program, ROOT_PATH]);

/** x, y, width and height, in the toolkit's own pixels. */
export type Extents = readonly [number, number, number, number];
export const COORDINATES = { screen: 0, window: 1 } as const;

export interface Answers {
  name: string;
  id: string;
  childCount: number;
  children: Ref[];
  parent: Ref;
  index: number;
  kind: number;
  /** The low and the high half of a set of bits. */
  states: number[];
  relations: [number, Ref[]][];
  attributes: [string, string][];
  onScreen: Extents;
  inWindow: Extents;
  length: number;
  rows: number;
  columns: number;
  firstHeader: Ref;
  selection: Ref;
  min: number;
  max: number;
  now: number;
  toolkit: string;
  version: string;
  program: string;
}

export const QUESTIONS: Record<keyof Answers, (to: Ref) => Call> = {
  name: property('Accessible', 'Name'),
  id: property('Accessible', 'AccessibleId'),
  childCount: property('Accessible', 'ChildCount'),
  children: method('Accessible.GetChildren'),
  parent: property('Accessible', 'Parent'),
  index: method('Accessible.GetIndexInParent'),
  kind: method('Accessible.GetRole'),
  states: method('Accessible.GetState'),
  relations: method('Accessible.GetRelationSet'),
  attributes: method('Accessible.GetAttributes'),
  onScreen: method('Component.GetExtents', COORDINATES.screen),
  inWindow: method('Component.GetExtents', COORDINATES.window),
  length: property('Text', 'CharacterCount'),
  rows: property('Table', 'NRows'),
  columns: property('Table', 'NColumns'),
  firstHeader: method('Table.GetColumnHeader', int(0)),
  selection: method('Selection.GetSelectedChild', int(0)),
  min: property('Value', 'MinimumValue'),
  max: property('Value', 'MaximumValue'),
  now: property('Value', 'CurrentValue'),
  toolkit: ofProgram('ToolkitName'),
  version: ofProgram('Version'),
  program: ([program]) => property('Accessible', 'Name')([program, ROOT_PATH]),
};

const MATCH = { all: 1, any: 2 };
const CANONICAL_ORDER = 1;
const CHARACTER_BOUNDARY = 0;

function bitSet(bits: readonly number[], words: number): BusValue {
  const values = Array<number>(words).fill(0);
  for (const bit of bits) values[bit >> 5]! |= 1 << (bit & 31);
  return ['a', 'i', values.map(int)];
}

/** The calls that take arguments. */
export const CALLS = {
  text: (to: Ref, length: number) => method('Text.GetText', int(0), int(length))(to),
  shownCharacter: (to: Ref, offset: number) => method('Text.GetStringAtOffset', int(offset), CHARACTER_BOUNDARY)(to),
  characterExtents: (to: Ref, offset: number): Call => ({
    ...method('Text.GetCharacterExtents', int(offset), COORDINATES.screen)(to),
    allValues: true,
  }),
  link: (to: Ref, index: number) => method('Hypertext.GetLink', int(index))(to),
  linkedObject: (to: Ref) => method('Hyperlink.GetObject', int(0))(to),
  firstAction: (to: Ref) => method('Action.GetName', int(0))(to),
  childAt: (to: Ref, index: number) => method('Accessible.GetChildAtIndex', int(index))(to),
  atPoint: (to: Ref, { x, y }: Point, coordinates: number = COORDINATES.screen) =>
    method('Component.GetAccessibleAtPoint', int(Math.floor(x)), int(Math.floor(y)), coordinates)(to),
  cellAt: (to: Ref, row: number, column: number) => method('Table.GetAccessibleAt', int(row), int(column))(to),
  rowOf: (to: Ref, index: number) => method('Table.GetRowAtIndex', int(index))(to),
  columnOf: (to: Ref, index: number) => method('Table.GetColumnAtIndex', int(index))(to),
  columnHeader: (to: Ref, column: number) => method('Table.GetColumnHeader', int(column))(to),
  rowHeader: (to: Ref, row: number) => method('Table.GetRowHeader', int(row))(to),
  /** The descendants that are showing, or in another state, and of one of these kinds, or with none, of any kind. */
  showing(to: Ref, kinds: readonly number[], state: number = STATE.showing): Call {
    const states = [bitSet([state], 2), int(MATCH.all)];
    const roles = [bitSet(kinds, 5), int(kinds.length > 0 ? MATCH.any : MATCH.all)];
    const anyOf = (signature: string): BusValue[] => [['a', signature, []], int(MATCH.all)];
    const rule: BusValue = ['r', [...states, ...anyOf('{ss}'), ...roles, ...anyOf('s'), false]];
    return method('Collection.GetMatches', rule, CANONICAL_ORDER, int(0), true)(to);
  },
} satisfies Record<string, (...args: never[]) => Call>;

export const keyOf = (ref: Ref): string => `${ref[0]} ${ref[1]}`;

/** A call that finds no object gives a reference to this path. */
export const isObject = (ref: Ref | null | undefined): ref is Ref => Array.isArray(ref) && !ref[1].endsWith('/null');

export const RELATION = { labelledBy: 2, controls: 3, popupFor: 15 };

/** The number of each state's bit. */
export const STATE = {
  active: 1,
  checked: 4,
  defunct: 6,
  editable: 7,
  enabled: 8,
  expandable: 9,
  expanded: 10,
  focused: 12,
  horizontal: 14,
  modal: 16,
  multiline: 17,
  opaque: 19,
  pressed: 20,
  selectable: 22,
  selected: 23,
  sensitive: 24,
  showing: 25,
  vertical: 29,
  visible: 30,
  indeterminate: 32,
  checkable: 41,
  readOnly: 43,
};

export const hasState = (states: readonly number[] | null, bit: number): boolean =>
  ((states?.[bit >> 5] ?? 0) & (1 << (bit & 31))) !== 0;

/** AT-SPI's roles, which are called kinds here to tell them from ARIA's. */
export const KIND = {
  alert: 2,
  checkBox: 7,
  checkMenuItem: 8,
  columnHeader: 10,
  comboBox: 11,
  dial: 15,
  dialog: 16,
  fileChooser: 19,
  filler: 20,
  frame: 23,
  icon: 26,
  image: 27,
  label: 29,
  layeredPane: 30,
  list: 31,
  listItem: 32,
  menu: 33,
  menuBar: 34,
  menuItem: 35,
  pageTab: 37,
  pageTabList: 38,
  panel: 39,
  passwordText: 40,
  popupMenu: 41,
  progressBar: 42,
  pushButton: 43,
  radioButton: 44,
  radioMenuItem: 45,
  rootPane: 46,
  scrollBar: 48,
  scrollPane: 49,
  slider: 51,
  spinButton: 52,
  statusBar: 54,
  table: 55,
  tableCell: 56,
  tableColumnHeader: 57,
  tableRowHeader: 58,
  text: 61,
  toggleButton: 62,
  toolBar: 63,
  tree: 65,
  treeTable: 66,
  viewport: 68,
  entry: 79,
  heading: 83,
  link: 88,
  tableRow: 90,
  treeItem: 91,
  documentWeb: 95,
  listBox: 98,
  grouping: 99,
  notification: 101,
  infoBar: 102,
  levelBar: 103,
  landmark: 110,
  pushButtonMenu: 129,
  switch: 130,
};
