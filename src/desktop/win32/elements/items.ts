// The items of the classic controls, which are no windows.
import type { Hwnd, Rect } from '../../../contract.js';
import { MousewrightError } from '../../../errors.js';
import type { Role } from '../../../roles.js';
import { throwIfAborted } from '../../clock.js';
import type { ElementStates } from '../../ports/index.js';
import { POINTER_BYTES, readRect, styleOf } from '../libs/index.js';
import { askWindow, plainLabel } from './asking.js';
import { TEXT_UNITS, withRemoteMemory, type RemoteMemory } from './remote-memory.js';

export interface Item {
  /** Tells it from the control's other items. */
  readonly key: string;
  /** The key of the item that it lies in. */
  readonly parent?: string;
  readonly roles: readonly Role[];
  readonly name: string;
  readonly hasUnknownName?: boolean;
  readonly id?: string;
  /** In the control's client coordinates. Null if it is hidden. */
  readonly rect: Rect | null;
  readonly states?: Partial<ElementStates>;
}

/** Which items to read. With `only`, that is the one with that key, and perhaps others. */
export interface ItemRange {
  readonly inViewOnly?: boolean;
  readonly only?: string;
}

const MAX_ITEMS = 20_000;
const LIST_ITEM: readonly Role[] = ['option', 'listitem', 'row'];

const LB = {
  GETSEL: 0x187,
  GETTEXT: 0x189,
  GETTEXTLEN: 0x18a,
  GETCOUNT: 0x18b,
  GETTOPINDEX: 0x18e,
  GETITEMRECT: 0x198,
};
const LBS = { OWNERDRAW: 0x30, HASSTRINGS: 0x40, MULTICOLUMN: 0x200 };
const LVM = {
  GETITEMCOUNT: 0x1004,
  GETITEMRECT: 0x100e,
  GETHEADER: 0x101f,
  GETTOPINDEX: 0x1027,
  GETCOUNTPERPAGE: 0x1028,
  GETITEMSTATE: 0x102c,
  GETEXTENDEDLISTVIEWSTYLE: 0x1037,
  GETSUBITEMRECT: 0x1038,
  GETITEMTEXTW: 0x1073,
};
const LVS_OWNERDRAWFIXED = 0x400;
const [LVS_TYPEMASK, LVS_REPORT, LVS_LIST, LVS_EX_FULLROWSELECT, LVIR_LABEL] = [0x3, 0x1, 0x3, 0x20, 2];
const TVM = { GETITEMRECT: 0x1104, GETNEXTITEM: 0x110a, GETITEMW: 0x113e };
const TVGN = { ROOT: 0, NEXT: 1, CHILD: 4 };
const TVIF_TEXT_STATE_HANDLE_CHILDREN = 0x1 | 0x8 | 0x10 | 0x40;
/** The state bits of list views and trees. The image's index is 1 for an empty check box, and 2 for a checked one. */
const STATE = { selected: 0x2, expanded: 0x20, image: 0xf000 };
const TCM = { GETITEMCOUNT: 0x1304, GETITEMRECT: 0x130a, GETCURSEL: 0x130b, GETITEMW: 0x133c };
const HDM = { GETITEMCOUNT: 0x1200, GETITEMRECT: 0x1207, GETITEMW: 0x120b };
const TB = { GETBUTTON: 0x417, BUTTONCOUNT: 0x418, GETITEMRECT: 0x41d, GETBUTTONTEXTW: 0x44b };
const TBSTATE = { checked: 0x1, enabled: 0x4, hidden: 0x8 };
const BTNS = { separator: 0x1, check: 0x2 };
const SB = { GETPARTS: 0x406, GETTEXTLENGTHW: 0x40c, GETTEXTW: 0x40d };
const SBT_OWNERDRAW = 0x1000;

function indexes(count: number, { only }: ItemRange, from: number = 0, to: number = MAX_ITEMS): number[] {
  if (only !== undefined) return parseInt(only) < count ? [parseInt(only)] : [];
  return Array.from({ length: Math.max(0, Math.min(count, to) - from) }, (_, i) => (throwIfAborted(), from + i));
}

/** Windows carries a list box's messages between processes. */
export function readListBox(hwnd: Hwnd, limitMs: number, range: ItemRange): Item[] {
  const ask = (message: number, wParam: number = 0, buffer?: Buffer): number =>
    askWindow(hwnd, limitMs, message, wParam, buffer);
  // A list that draws its items itself may keep no text for them.
  const hasText = (styleOf(hwnd) & LBS.OWNERDRAW) === 0 || (styleOf(hwnd) & LBS.HASSTRINGS) !== 0;
  const top = range.inViewOnly ? ask(LB.GETTOPINDEX) : 0;
  return indexes(ask(LB.GETCOUNT), range, top, range.inViewOnly ? top + MAX_ROWS_IN_VIEW : top + MAX_ITEMS).map((i) => {
    throwIfAborted();
    const [box, text] = [
      Buffer.allocUnsafeSlow(16).fill(0),
      Buffer.allocUnsafeSlow(2 * (Math.max(0, hasText ? ask(LB.GETTEXTLEN, i) : 0) + TEXT_UNITS)).fill(0),
    ];
    const name = hasText ? text.toString('utf16le', 0, 2 * Math.max(0, ask(LB.GETTEXT, i, text))) : '';
    ask(LB.GETITEMRECT, i, box);
    return {
      key: String(i),
      roles: LIST_ITEM,
      name,
      hasUnknownName: !hasText,
      rect: readRect(new Int32Array(box.buffer, 0, 4)),
      states: { selected: ask(LB.GETSEL, i) > 0 },
    };
  });
}

const MAX_ROWS_IN_VIEW = 200;
const checkedOf = (bits: number): Partial<ElementStates> =>
  bits & STATE.image ? { checked: (bits & STATE.image) >> 12 === 2 } : {};

export const headerOf = (hwnd: Hwnd, limitMs: number): Hwnd =>
  (styleOf(hwnd) & LVS_TYPEMASK) === LVS_REPORT ? askWindow(hwnd, limitMs, LVM.GETHEADER) >>> 0 : 0;

/** Whether a list fills one column after another. It then scrolls only to the side. */
export const isInColumns = (hwnd: Hwnd, baseClass: string): boolean =>
  (baseClass === 'syslistview32' && (styleOf(hwnd) & LVS_TYPEMASK) === LVS_LIST) ||
  (baseClass === 'listbox' && (styleOf(hwnd) & LBS.MULTICOLUMN) !== 0);

export const cellsTakePresses = (listView: Hwnd, limitMs: number): boolean =>
  (askWindow(listView, limitMs, LVM.GETEXTENDEDLISTVIEWSTYLE) & LVS_EX_FULLROWSELECT) !== 0;

/** A row takes a press only on its label, so that is its rect. Its other columns are its cells. */
function readListView(remote: RemoteMemory, range: ItemRange): Item[] {
  const { hwnd, limitMs } = remote;
  const ask = (message: number, wParam: number = 0, lParam: number = 0): number =>
    askWindow(hwnd, limitMs, message, wParam, lParam);
  const header = headerOf(hwnd, limitMs);
  const columns = header ? askWindow(header, limitMs, HDM.GETITEMCOUNT) : 0;
  const textOf = (row: number, column: number): string =>
    remote.send(
      LVM.GETITEMTEXTW,
      row,
      { 8: column, [remote.at(24, 32)]: TEXT_UNITS },
      { [remote.at(20, 24)]: remote.textAddress },
    ).text;
  const isOwnerDrawn = (styleOf(hwnd) & LVS_OWNERDRAWFIXED) !== 0;
  const top = range.inViewOnly && header ? ask(LVM.GETTOPINDEX) : 0;
  const end = range.inViewOnly && header ? top + ask(LVM.GETCOUNTPERPAGE) + 1 : MAX_ITEMS;
  return indexes(ask(LVM.GETITEMCOUNT), range, top, end).flatMap((row) => {
    throwIfAborted();
    const bits = ask(LVM.GETITEMSTATE, row, STATE.selected | STATE.image);
    const [key, states] = [String(row), { selected: (bits & STATE.selected) !== 0, ...checkedOf(bits) }];
    const cells = indexes(columns, {}, 1).map((column): Item => {
      const rect = remote.rect(LVM.GETSUBITEMRECT, row, { 0: LVIR_LABEL, 4: column });
      return { key: `${row}.${column}`, parent: key, roles: ['cell'], name: textOf(row, column), rect };
    });
    const name = textOf(row, 0);
    return [
      {
        key,
        roles: LIST_ITEM,
        name,
        hasUnknownName: isOwnerDrawn && !name && cells.every((cell) => !cell.name),
        rect: remote.rect(LVM.GETITEMRECT, row, { 0: LVIR_LABEL }),
        states,
      },
      ...cells,
    ];
  });
}

/** Only the children of expanded items are read. An item's handle may be freed at any time, so none is kept. */
function readTreeView(remote: RemoteMemory): Item[] | null {
  // A 32-bit process gets only half of a 64-bit handle.
  if (remote.pointerBytes > POINTER_BYTES) return null;
  const next = (relation: number, handle: number): number =>
    askWindow(remote.hwnd, remote.limitMs, TVM.GETNEXTITEM, relation, handle);
  const items: Item[] = [];
  function readLevel(first: number, parent?: string): void {
    for (let handle = first; handle && items.length < MAX_ITEMS; handle = next(TVGN.NEXT, handle)) {
      throwIfAborted();
      const numbers = {
        0: TVIF_TEXT_STATE_HANDLE_CHILDREN,
        [remote.at(12, 20)]: 0xffff,
        [remote.at(20, 32)]: TEXT_UNITS,
      };
      const { struct, text } = remote.send(TVM.GETITEMW, 0, numbers, {
        [remote.at(4, 8)]: handle,
        [remote.at(16, 24)]: remote.textAddress,
      });
      const bits = struct.readUInt32LE(remote.at(8, 16));
      const expanded = struct.readInt32LE(remote.at(32, 44)) !== 0 ? (bits & STATE.expanded) !== 0 : undefined;
      const states = { selected: (bits & STATE.selected) !== 0, expanded, ...checkedOf(bits) };
      items.push({
        key: String(handle),
        parent,
        roles: ['treeitem'],
        name: text,
        rect: remote.rect(TVM.GETITEMRECT, 1, {}, { 0: handle }),
        states,
      });
      if (expanded) readLevel(next(TVGN.CHILD, handle), String(handle));
    }
  }
  readLevel(next(TVGN.ROOT, 0));
  return items;
}

function readTabs(remote: RemoteMemory, range: ItemRange): Item[] {
  const [count, current] = [TCM.GETITEMCOUNT, TCM.GETCURSEL].map((message) =>
    askWindow(remote.hwnd, remote.limitMs, message),
  );
  return indexes(count!, range).map((i) => {
    const { text } = remote.send(
      TCM.GETITEMW,
      i,
      { 0: 0x1, [remote.at(16, 24)]: TEXT_UNITS },
      { [remote.at(12, 16)]: remote.textAddress },
    );
    return {
      key: String(i),
      roles: ['tab'],
      name: plainLabel(text),
      rect: remote.rect(TCM.GETITEMRECT, i),
      states: { selected: i === current },
    };
  });
}

const readHeader = (remote: RemoteMemory, range: ItemRange): Item[] =>
  indexes(askWindow(remote.hwnd, remote.limitMs, HDM.GETITEMCOUNT), range).map((i) => ({
    key: String(i),
    roles: ['columnheader'],
    name: remote.send(HDM.GETITEMW, i, { 0: 0x2, [remote.at(16, 24)]: TEXT_UNITS }, { 8: remote.textAddress }).text,
    rect: remote.rect(HDM.GETITEMRECT, i),
  }));

/** A button that shows only a picture has no name, and goes by its command's number. */
function readToolbar(remote: RemoteMemory, range: ItemRange): Item[] {
  const ask = (message: number, wParam: number = 0, lParam: number = 0): number =>
    askWindow(remote.hwnd, remote.limitMs, message, wParam, lParam);
  return indexes(ask(TB.BUTTONCOUNT), range).flatMap((i): Item[] => {
    const { struct } = remote.send(TB.GETBUTTON, i);
    const [command, bits, style] = [struct.readInt32LE(4), struct[8]!, struct[9]!];
    if (style & BTNS.separator) return [];
    const length = ask(TB.GETBUTTONTEXTW, command);
    const text =
      length > 0 && length < TEXT_UNITS
        ? remote.send(TB.GETBUTTONTEXTW, command).struct.toString('utf16le', 0, 2 * length)
        : '';
    const states = {
      enabled: (bits & TBSTATE.enabled) !== 0,
      // A program can also check a plain button itself.
      checked: style & BTNS.check || bits & TBSTATE.checked ? (bits & TBSTATE.checked) !== 0 : undefined,
    };
    const rect = bits & TBSTATE.hidden ? null : remote.rect(TB.GETITEMRECT, i);
    return [{ key: String(i), roles: ['button'], name: plainLabel(text), id: String(command), rect, states }];
  });
}

/** The text of all of a status bar's parts. A part that its program draws has none. */
export const readStatusBar = (hwnd: Hwnd, limitMs: number): string | null =>
  withRemoteMemory(hwnd, limitMs, (remote) =>
    indexes(askWindow(hwnd, limitMs, SB.GETPARTS), {})
      .flatMap((i) => {
        const answer = askWindow(hwnd, limitMs, SB.GETTEXTLENGTHW, i);
        const length = (answer >> 16) & SBT_OWNERDRAW ? 0 : answer & 0xffff;
        return length > 0 && length < TEXT_UNITS
          ? remote
              .send(SB.GETTEXTW, i)
              .struct.toString('utf16le', 0, 2 * length)
              .trim()
          : [];
      })
      .join(' '),
  );

/** The reader of each class's items, and the roles that those have. */
const READERS: Record<string, [(remote: RemoteMemory, range: ItemRange) => Item[] | null, readonly Role[]]> = {
  syslistview32: [readListView, [...LIST_ITEM, 'cell']],
  systreeview32: [readTreeView, ['treeitem']],
  systabcontrol32: [readTabs, ['tab']],
  sysheader32: [readHeader, ['columnheader']],
  toolbarwindow32: [readToolbar, ['button']],
};

/** With `role`, a control whose items cannot have that role is not asked. */
export function readItems(
  hwnd: Hwnd,
  baseClass: string,
  limitMs: number,
  range: ItemRange,
  role?: Role | null,
): Item[] {
  const [read, roles] = READERS[baseClass] ?? [null, LIST_ITEM];
  if (role && role !== 'generic' && !roles.includes(role)) return [];
  if (!read) return baseClass === 'listbox' || baseClass === 'combolbox' ? readListBox(hwnd, limitMs, range) : [];
  const items = withRemoteMemory(hwnd, limitMs, (remote) => read(remote, range));
  // A search for any other role can be meant for the controls beside this one.
  if (!items && role === 'treeitem')
    throw new MousewrightError(
      'UNSUPPORTED',
      "The items of a tree in this window cannot be read. Use 64-bit Node for a 64-bit program, and run Node with that program's rights.",
    );
  return items ?? [];
}
