import { KIND, STATE } from '../protocol.js';
import { liesIn } from '../roles.js';
import { hasPlace, type Toolkit } from './toolkit.js';

export const gtk2: Toolkit = {
  hidesChildren: true,
  flatTables: true,
  tiles: ({ kind }) => kind !== KIND.panel,

  // The items of an open menu lack the state `showing`. Those of a closed menu have no place.
  isShown: (reader, node) =>
    reader.has(node.ref, STATE.showing) ||
    (node.kind === KIND.viewport && reader.has(node.ref, STATE.visible)) ||
    ((node.kind === KIND.menu || liesIn(node, KIND.menu)) &&
      reader.has(node.ref, STATE.visible) &&
      hasPlace(reader.one(node.ref, 'onScreen'))),
};
