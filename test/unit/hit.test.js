// The one verdict on what a desktop finds at a point.
import t from 'tap';
import { hitOn } from '../../dist/src/desktop/ports/index.js';
import { findInterceptor } from '../../dist/src/engine/resolve/hit.js';

const node = (role, name, parent = null, traits) => ({ key: `${role} ${name}`, role, name, parent, traits });
const page = node('generic', 'Page');
const row = node('row', 'Kiwi', page);
const [erase, text] = [node('button', 'Erase', row), node('generic', 'Ripe', row)];
const icon = node('img', 'Bin', erase);
const combo = node('combobox', 'Size', page);
const label = node('generic', 'Agree', page);

const CASES = {
  'the target itself': [erase, erase, null],
  'an icon in the target': [erase, icon, null],
  'a control in the target': [row, icon, "the button 'Erase'"],
  'a control in the target, where any part will do': [row, erase, null, { anyPart: true }],
  'a scroll bar in the target': [row, node('generic', '', row, { takesPress: true }), 'an unnamed element'],
  "a combo box's own button": [combo, node('button', 'Open', combo), null],
  'what holds a text': [text, row, null],
  'what holds a control': [erase, row, "the row 'Kiwi'"],
  'a neighbour': [text, icon, "the button 'Erase'"],
  "the target's label": [combo, label, null, { labelKeys: [label.key] }],
  "a link in the target's label": [combo, node('link', 'Terms', label), "the link 'Terms'", { labelKeys: [label.key] }],
};

for (const [what, [target, found, expected, options]] of Object.entries(CASES))
  t.equal(findInterceptor(target, hitOn(found), options), expected, what);
t.equal(findInterceptor(erase, { is: 'part', name: 'its own arrow' }), 'its own arrow');
