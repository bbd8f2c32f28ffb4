// What Wine lacks of UI Automation, against a fake COM object.
import v8 from 'node:v8';
import vm from 'node:vm';
import t from 'tap';
import { createNativeWindows } from '../../dist/src/desktop/win32/elements/native.js';
import { typesWithout } from '../../dist/src/desktop/win32/uia/roles.js';
import { Client } from '../../dist/src/desktop/win32/uia/client.js';
import { CONTROL_TYPE as TYPE } from '../../dist/src/desktop/win32/uia/constants.js';
import { UiaTree } from '../../dist/src/desktop/win32/uia/tree.js';
import { findOverlaps } from '../../dist/src/desktop/win32/uia/hit-test.js';
import { nodesOf } from '../../dist/src/desktop/win32/uia/nodes.js';
import { readFrame } from '../../dist/src/desktop/win32/windows/frame.js';
import { findInterceptor } from '../../dist/src/engine/resolve/hit.js';
import { rect } from '../support/desk.js';
import { exactly } from '../support/exactly.js';
import { createFakeAutomation } from '../support/fake-uia.js';
import { bind } from '../witness/bind-win32.js';

v8.setFlagsFromString('--expose-gc');
const gc = vm.runInNewContext('gc');

const user = bind('user32.dll', [
  'intptr CreateWindowExW(uint, str16, str16, uint, int, int, int, int, intptr, intptr, intptr, intptr)',
  'int DestroyWindow(intptr)',
  'int GetSystemMetrics(int)',
]);
const TOPMOST = 0x8;
const SM_XVIRTUALSCREEN = 76;
/** The window is on the monitor left of the primary one, where there is one. */
const left = user.GetSystemMetrics(SM_XVIRTUALSCREEN) + 100;
const hwnd = user.CreateWindowExW(TOPMOST, '#32770', 'Fake', 0x10cf0000, left, 100, 400, 400, 0, 0, 0, 0);
t.teardown(() => user.DestroyWindow(hwnd));
const addButton = (text) => user.CreateWindowExW(0, 'Button', text, 0x5000000b, 200, 0, 80, 20, hwnd, 0, 0, 0);
const { origin } = readFrame(hwnd);

let count = 0;
const node = (type, Name, row, more) => ({
  RuntimeId: [42, count++],
  ControlType: TYPE[type],
  Name,
  BoundingRectangle: [origin.x, origin.y + 20 * row, 100, 20],
  ...more,
});
const [save, erase] = [node('Button', 'Save', 0, { children: [node('Text', 'Save', 0)] }), node('Button', 'Erase', 0)];
const root = node('Window', 'Fake', 0, {
  children: [
    node('TitleBar', 'Fake', -1, { children: [node('Button', 'Close', -1)] }),
    save,
    erase,
    node('Edit', 'Town', 1, { ValueValue: 'Lünd😀', ValueIsReadOnly: false, AutomationId: 'town' }),
    node('Edit', 'PIN', 2, { ValueValue: 'secret', IsPassword: true }),
    node('CheckBox', 'All', 3, { ToggleToggleState: 2 }),
    node('RadioButton', 'Post', 4, { SelectionItemIsSelected: true }),
    node('Slider', 'Volume', 5, { RangeValueValue: 0.5, RangeValueMinimum: 0, RangeValueMaximum: 2 }),
    node('TreeItem', 'Closed', 6, { ExpandCollapseExpandCollapseState: 0, IsOffscreen: true }),
    node('Group', 'Layout', 7, { IsControlElement: false }),
    node('Button', 'OK', 7, { NativeWindowHandle: addButton('OK') }),
    node('CheckBox', 'Drawn', 8, { NativeWindowHandle: addButton('Drawn'), ToggleToggleState: 1 }),
    node('ComboBox', 'Size', 9, { selection: [{ Name: 'Large', isVirtual: true }] }),
  ],
});
const fake = createFakeAutomation(root, ({ x }) => (x - origin.x < 50 ? erase : save.children[0]));
const client = new Client(fake.automation, { onProgress() {}, holds: () => true });
const native = createNativeWindows(700);
const nodesIn = (snapshot) => nodesOf(snapshot, { provider: hwnd, top: hwnd }, hwnd, native);
const read = () => nodesIn(client.answer({ type: 'subtree', hwnd, values: 'all', limitMs: 700 }));
const listed = read().flatMap(({ element, isListed }) => (isListed ? element : []));

t.strictSame(
  [fake.fetches, fake.timeouts],
  [2, [700, 350, 700]],
  'one request with half the time, and one for the choice',
);
exactly(t, listed, [
  { role: 'button', name: 'Save', bounds: rect(0, 0, 99, 19) },
  { role: 'generic', name: 'Save' },
  { name: 'Erase' },
  { role: 'textbox', id: 'town', value: 'Lünd😀', states: { editable: true } },
  { name: 'PIN', value: undefined, states: { password: true } },
  { role: 'checkbox', states: { mixed: true } },
  { role: 'radio', states: { checked: true } },
  { role: 'slider', range: { min: 0, max: 2, now: 0.5 } },
  { role: 'treeitem', bounds: 'hidden', states: { expanded: false } },
  { role: 'checkbox', name: 'Drawn', otherRoles: ['button'], states: { checked: true } },
  { role: 'combobox', value: 'Large' },
]);

const tree = new UiaTree(hwnd, { ask: (question) => client.answer({ ...question, limitMs: 700 }) }, native, null, {});
const { hitAt } = tree.hitTest(listed[0], { anyPart: false });
t.strictSame(
  [10, 90].map((x) => findInterceptor(listed[0], hitAt({ x: origin.x + x, y: origin.y + 5 }))),
  ["the button 'Erase'", null],
);

const filtered = client.answer({ type: 'subtree', hwnd, without: typesWithout(['checkbox']), limitMs: 700 });
t.strictSame(
  filtered.children.map(({ Name, children }) => [Name, ...children.map((child) => child.Name)].join()),
  ['Fake', 'All', 'Volume', 'Closed', 'OK', 'Drawn', 'Size'],
  'the provider leaves out the other leaves, but no window',
);

const place = (left, width) => ({ BoundingRectangle: [origin.x + left, origin.y, width, 20], children: [] });
const tabs = [0, 60].map((left) => node('TabItem', `At ${left}`, 0, { key: `tab ${left}`, ...place(left, 60) }));
const bar = node('Tab', '', 0, { key: 'bar', ...place(0, 100), children: tabs });
const patternless = nodesIn({ key: 'root', children: [bar] });
exactly(t, findOverlaps(patternless.at(-1), patternless), [{ hit: { name: /arrow/ }, rect: { left: origin.x + 59 } }]);
t.strictSame([patternless.at(-1).element.unknown, listed[5].unknown], [['selected'], []]);

root.children[3].ValueValue = 'new';
t.equal(tree.read(listed[3]).value, 'new');
root.children.splice(2, 1);
t.equal(tree.refresh(listed[2]), null, 'an element that is gone');

const SEARCHES = process.env.MOUSEWRIGHT_TEST_ALL === '1' ? 10_000 : 400;
/** A string that was not freed would add up to this much. */
const LEAK_BYTES = 200e6;
root.children[3].ValueValue = 'x'.repeat(LEAK_BYTES / SEARCHES / 2);
function search(times) {
  for (let i = 0; i < times; i++)
    client.answer({ type: 'subtree', hwnd, values: 'texts', without: typesWithout(['textbox']), limitMs: 700 });
  gc();
  return { references: fake.live.size, bytes: process.memoryUsage.rss() };
}
const [before, after] = [search(SEARCHES / 10), search(SEARCHES)];
t.equal(after.references, before.references, 'searches keep no more references');
t.ok(after.bytes - before.bytes < LEAK_BYTES / 2, `${SEARCHES} searches add ${after.bytes - before.bytes} bytes`);
client.close();
t.equal(fake.live.size, 1, 'only the automation object is left');
