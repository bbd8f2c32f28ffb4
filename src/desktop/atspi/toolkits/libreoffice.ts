// LibreOffice draws most of its window itself, inside a GTK 3 window, and puts some GTK widgets inside that again.
import { heightOf, widthOf } from '../../../geometry.js';
import { ancestorsOf } from '../../ports/index.js';
import { scaleExtents } from '../anchors.js';
import { refsOf, type TreeNode } from '../node.js';
import { KIND } from '../protocol.js';
import type { Reader } from '../reader.js';
import { gtk3 } from './gtk3.js';
import { hasPlace, plainBoxOf, type Toolkit } from './toolkit.js';

const ARROW_PX = 15;
const CELL_NAME = /^\s*([a-z]{1,3})([1-9]\d{0,6})\s*$/i;

const isOfGtk = (reader: Reader, { ref }: TreeNode): boolean =>
  reader.one(ref, 'attributes')?.some(([name, value]) => name === 'toolkit' && value === 'gtk') ?? false;

export const libreoffice: Toolkit = {
  ...gtk3,
  // `Collection` would make every cell of a sheet.
  collection: undefined,

  // Until the pointer has moved over the window, LibreOffice's own extents leave out GTK's menu bar. Its outermost object
  // fills a GTK widget, whose place is right, so the two tell the error.
  boxOf(scene, node) {
    const { reader, anchor } = scene;
    const root = [node, ...ancestorsOf(node)].findLast(({ kind, parent }) => kind === KIND.rootPane && parent);
    if (!root || isOfGtk(reader, node)) return plainBoxOf(scene, node);
    const [own, claimed, actual] = reader
      .ask(refsOf([node, root, root.parent!]), 'onScreen')
      .map(({ onScreen }) => onScreen);
    if (!hasPlace(own!) || !claimed || !actual) return null;
    const fills = claimed[2] === actual[2] && claimed[3] === actual[3];
    const [dx, dy] = fills ? [actual[0] - claimed[0], actual[1] - claimed[1]] : [0, 0];
    return { rect: scaleExtents(anchor, [own[0] + dx, own[1] + dy, own[2], own[3]]) };
  },

  // A toolbar's button is one object with the arrow that opens its list.
  deadParts(scene, node, rect) {
    if (node.parent?.kind !== KIND.toolBar || node.role !== 'button' || widthOf(rect) <= heightOf(rect))
      return gtk3.deadParts!(scene, node, rect);
    return [{ rect: { ...rect, left: rect.right - Math.round(ARROW_PX * scene.anchor.scale) }, name: 'its own arrow' }];
  },

  cellsNamed({ name, role }) {
    if (role && role !== 'cell') return [];
    if (typeof name !== 'string') return null;
    const [, letters, digits] = CELL_NAME.exec(name) ?? [];
    const column = [...(letters ?? '').toUpperCase()].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0);
    return letters ? [[Number(digits) - 1, column - 1]] : [];
  },
};
