// Other people's programs, in toolkits that the forms do not cover.
import t from 'tap';
import { findFieldsOf } from '../../dist/src/engine/resolve/labels.js';
import { isRefusal } from '../../dist/src/errors.js';
import { centreOf, contains } from '../../dist/src/geometry.js';
import { replay } from './replay.js';

const open = (name, moment) => replay('applications', name, moment);

t.test("Swing: a submenu's items lie in their menu, beside the item that has opened it", async (t) => {
  t.strictSame(open('jedit').inView('To Upper Case'), []);
  const { one, inView, aim } = open('jedit', 'submenu');
  const item = one('To Upper Case');
  t.equal(
    inView(null, 'menu').filter(({ name, bounds }) => !name && contains(bounds, centreOf(item.bounds))).length,
    1,
  );
  t.ok(centreOf(item.bounds).x > one('Text', 'menuitem').bounds.right);
  t.notOk(isRefusal(aim(item)));
});

t.test("Swing: a dialog's wrong place does not shift what is in it", async (t) => {
  const { one, windows, aim } = open('jedit', 'dialog');
  const [dialog] = windows.popups();
  const { hwnd, bounds } = one('Close', 'button');
  t.equal(hwnd, dialog);
  t.ok(windows.frame(dialog).width - bounds.right < 30, 'the button is at the right edge');
  t.notOk(isRefusal(aim(one('Close', 'button'))));
});

t.test('a toolkit that has no adapter is refused where its places disagree', async (t) => {
  const { bus, inView } = open('jedit', 'dialog');
  bus.intercept = (question) => (question === 'ToolkitName' ? 'Other' : undefined);
  t.throws(() => inView('Close'), { code: 'NOT_FOUND', message: /does not fit/ });
});

t.test("wxWidgets: a dialog at its owner's corner, and lists that tell no rows", async (t) => {
  const { one, tree, windows } = open('filezilla', 'settings');
  const field = one('Timeout in seconds:');
  const { hwnd, bounds, value } = tree().read(field);
  t.strictSame({ hwnd, bounds, value }, { hwnd: windows.popups()[0], bounds: field.bounds, value: '20' });
  t.equal(one('Settings', 'dialog').hwnd, hwnd);
  t.ok(tree().find({ wanted: ({ traits }) => traits.hidesRows, inViewOnly: true }).length >= 4);
});

t.test('Okular fits its window at a scale that is no round number', async (t) => {
  const { one, windows, hwnd } = open('okular');
  t.ok(Math.abs(one(null, 'menubar').bounds.right + 1 - windows.frame(hwnd).width) <= 1);
});

t.test('Slint tells a check box, and no text of a field', async (t) => {
  const { read } = open('slint');
  t.strictSame([read('Gift').states.checked, read('Name').value], [false, undefined]);
});

t.test("Zim's fields go by the labels on their left", async (t) => {
  const { one, tree } = open('zim');
  const valuesOf = (label) => findFieldsOf(tree(), [one(label)]).map((field) => tree().read(field).value);
  t.strictSame(['Name:', 'Folder:'].map(valuesOf), [['Notes'], ['~/Notebooks/Notes']]);
});
