// Snapshots of each toolkit's recorded windows.
import t from 'tap';
import { systemClock } from '../../dist/src/desktop/clock.js';
import { readInView } from '../../dist/src/engine/resolve/in-view.js';
import { findMatches } from '../../dist/src/engine/resolve/scopes.js';
import { writeSnapshot } from '../../dist/src/formats/aria/write.js';
import { buildAriaTree } from '../../dist/src/host/locator/aria-tree.js';
import { replay } from './replay.js';
import { SCENES } from './scenes.js';

const flatten = (nodes) => nodes.flatMap((node) => [node, ...flatten(node.children)]);

function snapshotOf(...scene) {
  const { hwnd, tree, windows } = replay(...scene);
  const desktop = {
    clock: systemClock,
    elements: { treeOf: () => tree() },
    windows: { ...windows, state: () => 'shown', catchUp() {} },
  };
  const selector = { kind: 'element', id: null, states: [], nth: null, scope: { hwnd, within: null } };
  const nodes = buildAriaTree(readInView(desktop, { selector, timeoutMs: 60_000, state: {} }, null), null);
  const isFound = ({ role, name }) =>
    findMatches({ desktop, leftMs: 60_000, tree: shared }, { ...selector, role, name: name || null }).matches.length >
    0;
  const shared = tree();
  const lines = new Map(flatten(nodes).map((node) => [`${node.role} ${node.name}`, node]));
  const unfound = () => [...lines].filter(([line, node]) => !/^(text|comment) /.test(line) && !isFound(node));
  return { text: writeSnapshot(nodes), unfound: () => unfound().map(([line]) => line) };
}

for (const toolkit of Object.keys(SCENES).filter((each) => SCENES[each].orders))
  t.test(`${toolkit}: a form`, async (t) => {
    const { text, unfound } = snapshotOf(toolkit, 'orders', 'changed');
    for (const line of [
      /- textbox "Customer": old$/m,
      /- combobox "Size": Small$/m,
      /"Gift" \[checked\]$/m,
      /"Line 50"/,
    ])
      t.ok(line.test(text), String(line));
    t.match(text, /"Line \d+"\n *# goes on out of view/);
    t.match(text, /- textbox "PIN"\n *# a password/);
    t.notMatch(text, /s3cret|[●•]{3}|"Line 0"|text: Customer/);
    t.strictSame(unfound(), [], "each line's role and name work as a query");
  });

for (const toolkit of ['gtk-3', 'gtk-4.8', 'gtk-4.18'])
  t.test(`${toolkit}: an open menu shows, and a closed one does not`, async (t) => {
    t.notMatch(snapshotOf(toolkit, 'widgets').text, /Print/);
    t.match(snapshotOf(toolkit, 'widgets', 'menu').text, /- (menuitem|button) "Print"/);
  });

for (const program of ['jedit', 'zim', 'okular', 'filezilla', 'slint'])
  t.test(`${program}: each line's role and name work as a query`, async (t) => {
    const { text, unfound } = snapshotOf('applications', program);
    t.match(text, /- (button|menuitem) "/);
    t.strictSame(unfound(), []);
  });
