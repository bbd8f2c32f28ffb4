// A ComboBoxEx keeps its items itself. The plain combo box inside it draws them, and has no text.
import type { Hwnd } from '../../../contract.js';
import { classNameOf, user32 } from '../libs/index.js';
import type { Item } from './items.js';
import { TEXT_UNITS, withRemoteMemory } from './remote-memory.js';

const GA_PARENT = 1;
const CBEM_GETITEMW = 0x40d;
const CBEIF_TEXT = 0x1;

/** The ComboBoxEx that a plain combo box lies in, or 0. */
export function comboBoxExOf(comboBox: Hwnd): Hwnd {
  const parent = user32.GetAncestor(comboBox, GA_PARENT) >>> 0;
  return parent && classNameOf(parent) === 'ComboBoxEx32' ? parent : 0;
}

/** Gives the items of a combo box's list the names that its ComboBoxEx has for them. */
export function nameItems(comboBox: Hwnd, items: Item[], limitMs: number): Item[] {
  const outer = comboBoxExOf(comboBox);
  if (!outer || items.length === 0) return items;
  const named = withRemoteMemory(outer, limitMs, (remote) =>
    items.map((item) => {
      const numbers = { 0: CBEIF_TEXT, [remote.at(4, 8)]: Number(item.key), [remote.at(12, 24)]: TEXT_UNITS };
      const { text } = remote.send(CBEM_GETITEMW, 0, numbers, { [remote.at(8, 16)]: remote.textAddress });
      return { ...item, name: text, hasUnknownName: false };
    }),
  );
  return named ?? items;
}
