// Menus and lists, closed and open.
import t from 'tap';
import { isRefusal } from '../../dist/src/errors.js';
import { replay } from './replay.js';

/** The height of the arrow that scrolls a menu of GTK 3. */
const ARROW_PX = 20;

const CASES = [
  ['gtk-2', 'form', 'menu', 'Quit'],
  ['gtk-3', 'parts', 'list', 'No. 1'],
  ...['gtk-4.8', 'gtk-4.18'].flatMap((toolkit) => [
    [toolkit, 'widgets', 'menu', 'Print'],
    [toolkit, 'widgets', 'popover', 'Inside'],
  ]),
  ...['qt-5', 'qt-6'].flatMap((toolkit) => [
    [toolkit, 'menus', 'menu', 'Own'],
    [toolkit, 'menus', 'menu', 'Shared'],
    [toolkit, 'menus', 'submenu', 'Deep'],
  ]),
  ...['gtk-3', 'gtk-4.8', 'gtk-4.18', 'qt-5', 'qt-6'].map((toolkit) => [toolkit, 'orders', 'list', 'Medium']),
];

for (const [toolkit, program, moment, name] of CASES)
  t.test(`${toolkit}: ${name} shows in a popup, and only while its ${moment} is open`, async (t) => {
    t.strictSame(replay(toolkit, program).inView(name), []);
    const { one, aim, windows } = replay(toolkit, program, moment);
    t.equal(one(name).hwnd, windows.popups()[0]);
    t.notOk(isRefusal(aim(one(name))));
  });

for (const toolkit of ['qt-5', 'qt-6'])
  t.test(`${toolkit}: a disabled item of a context menu`, async (t) => {
    t.equal(replay(toolkit, 'menus', 'menu').one('Greyed').states.enabled, false);
  });

t.test('gtk-3: the choice of a combo box that has submenus', async (t) => {
  t.equal(replay('gtk-3', 'menus').read('Snack', 'combobox').value, 'Kiwi');
});

t.test('gtk-3: a list that is taller than the screen keeps its options clear of its arrow', async (t) => {
  const { inView, one, windows } = replay('gtk-3', 'parts', 'list');
  const { hwnd, bounds } = inView(/^No/, 'option').at(-1);
  t.ok(bounds.bottom < windows.frame(hwnd).height - ARROW_PX);
  t.equal(one('No. 59').bounds, 'scrolled out of view');
});

t.test('gtk-3: the rows of a tab in the background are hidden', async (t) => {
  t.equal(replay('gtk-3', 'parts').inView('Kiwi', 'row').length, 1);
  t.equal(replay('gtk-3', 'parts', 'list').one('Kiwi', 'row').bounds, 'hidden');
});

t.test('libreoffice: the items of a closed menu are hidden', async (t) => {
  const { inView, one } = replay('libreoffice', 'calc');
  t.equal(inView('File', 'menuitem').length, 1);
  t.equal(one('Save', 'menuitem').bounds, 'hidden');
});
