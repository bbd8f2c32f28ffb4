// The calls and numbers of AT-SPI 2.
import type { Point } from '../../contract.js';
import type { BusValue } from '../linux/bus-values.js';
import type { Call, Ref } from '../linux/bus.js';

export const ROOT_PATH = '/org/a11y/atspi/accessible/root';
export const REGISTRY: Ref = ['org.a11y.atspi.Registry', ROOT_PATH];
/** The bus and its registry start when they are first asked for. */
export const START_LIMIT_MS = 5000;

/** Makes a call whose answer is a `T`. */
type Question<T> = ((to: Ref) => Call) & { readonly answer?: T };

const int = (value: number): BusValue => ['i', value];

function property<T>(owner: string, name: string): Question<T> {
  return (to) => ({ to, method: 'org.freedesktop.DBus.Properties.Get', args: [`org.a11y.atspi.${owner}`, name] });
}

function method<T>(name: string, ...args: BusValue[]): Question<T> {
  return (to) => ({ to, method: `org.a11y.atspi.${name}`, args });
}

function ofProgram<T>(owner: string, name: string): Question<T> {
  return ([program]) => property(owner, name)([program, ROOT_PATH]);
}

/** x, y, width and height, in the toolkit's own pixels. */
export type Extents = readonly [number, number, number, number];
export const COORDINATES = { screen: 0, window: 1 } as const;

export const QUESTIONS = {
  name: property<string>('Accessible', 'Name'),
  description: property<string>('Accessible', 'Description'),
  id: property<string>('Accessible', 'AccessibleId'),
  childCount: property<number>('Accessible', 'ChildCount'),
  children: method<Ref[]>('Accessible.GetChildren'),
  parent: property<Ref>('Accessible', 'Parent'),
  index: method<number>('Accessible.GetIndexInParent'),
  kind: method<number>('Accessible.GetRole'),
  /** The low and the high half of a set of bits. */
  states: method<number[]>('Accessible.GetState'),
  relations: method<[number, Ref[]][]>('Accessible.GetRelationSet'),
  attributes: method<[string, string][]>('Accessible.GetAttributes'),
  interfaces: method<string[]>('Accessible.GetInterfaces'),
  onScreen: method<Extents>('Component.GetExtents', COORDINATES.screen),
  inWindow: method<Extents>('Component.GetExtents', COORDINATES.window),
  length: property<number>('Text', 'CharacterCount'),
  address: method<string>('Hyperlink.GetURI', int(0)),
  rows: property<number>('Table', 'NRows'),
  columns: property<number>('Table', 'NColumns'),
  firstHeader: method<Ref>('Table.GetColumnHeader', int(0)),
  selection: method<Ref>('Selection.GetSelectedChild', int(0)),
  min: property<number>('Value', 'MinimumValue'),
  max: property<number>('Value', 'MaximumValue'),
  now: property<number>('Value', 'CurrentValue'),
  toolkit: ofProgram<string>('Application', 'ToolkitName'),
  version: ofProgram<string>('Application', 'Version'),
  program: ofProgram<string>('Accessible', 'Name'),
};

export type Answers = {
  [Name in keyof typeof QUESTIONS]: (typeof QUESTIONS)[Name] extends Question<infer T> ? T : never;
};

const MATCH = { all: 1, any: 2 };
const CANONICAL_ORDER = 1;
const CHARACTER_BOUNDARY = 0;

export function bitSet(bits: readonly number[], words: number): BusValue {
  const values = Array<number>(words).fill(0);
  for (const bit of bits) values[bit >> 5]! |= 1 << (bit & 31);
  return ['a', 'i', values.map(int)];
}

/** A `limit` of 0 asks for all matches. */
function getMatches(
  to: Ref,
  {
    kinds,
    state,
    tags = [],
    limit = 0,
  }: { kinds: readonly number[]; state: number; tags?: readonly string[]; limit?: number },
): Call {
  const anyOf = (set: BusValue, size: number): BusValue[] => [set, int(size > 0 ? MATCH.any : MATCH.all)];
  // Colons part the values of an attribute.
  const values = tags.map((tag) => tag.replaceAll(':', '\\:')).join(':');
  const attributes: BusValue[] = values ? [['e', ['tag', values]]] : [];
  const rule: BusValue[] = [
    ...[bitSet([state], 2), int(MATCH.all)],
    ...anyOf(['a', '{ss}', attributes], tags.length),
    ...anyOf(bitSet(kinds, 5), kinds.length),
    ...anyOf(['a', 's', []], 0),
    false,
  ];
  return method('Collection.GetMatches', ['r', rule], CANONICAL_ORDER, int(limit), true)(to);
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
  showing: (to: Ref, kinds: readonly number[], state: number = STATE.showing, limit: number = 0) =>
    getMatches(to, { kinds, state, limit }),
  /** The descendants of one kind that are showing, and have one of these HTML tags. */
  tagged: (to: Ref, kind: number, tags: readonly string[]) =>
    getMatches(to, { kinds: [kind], state: STATE.showing, tags }),
} satisfies Record<string, (...args: never[]) => Call>;

export const keyOf = (ref: Ref): string => `${ref[0]} ${ref[1]}`;

/** A call that finds no object gives a reference to this path. */
export const isObject = (ref: Ref | null | undefined): ref is Ref => Array.isArray(ref) && !ref[1].endsWith('/null');

/** GTK puts what is not mapped, or is scrolled away, at the least integer. */
const NOWHERE = -(2 ** 30);

/** For an object that has no place, GTK 4.18 gives the origin, and as its size whatever was in memory. */
const isUnset = ([x, y, width]: Extents): boolean => x === 0 && y === 0 && width > 2 ** 20;

export const hasPlace = (extents: Extents | null | undefined): extents is Extents =>
  !!extents && extents[0] > NOWHERE && extents[2] > 0 && extents[3] > 0 && !isUnset(extents);

export const RELATION = { labelledBy: 2, controls: 3 };

/** The number of each state's bit. */
export const STATE = {
  active: 1,
  checked: 4,
  defunct: 6,
  editable: 7,
  enabled: 8,
  expandable: 9,
  expanded: 10,
  focusable: 11,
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
  invalid: 36,
  checkable: 41,
  hasPopup: 42,
  readOnly: 43,
};

export const hasState = (states: readonly number[] | null, bit: number): boolean =>
  ((states?.[bit >> 5] ?? 0) & (1 << (bit & 31))) !== 0;
