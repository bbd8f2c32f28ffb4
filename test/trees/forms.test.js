// Roles, names, values and states.
import t from 'tap';
import { exactly } from '../support/exactly.js';
import { replay } from './replay.js';
import { SCENES } from './scenes.js';

const namesOf = (elements) => elements.map(({ name }) => name);

for (const toolkit of Object.keys(SCENES).filter((each) => SCENES[each].orders)) {
  t.test(`${toolkit}: the fields of a form`, async (t) => {
    const { read } = replay(toolkit, 'orders');
    exactly(t, read('Customer'), { role: 'textbox', value: 'old', states: { editable: true, multiline: false } });
    exactly(t, read('Notes'), { role: 'textbox', value: 'one\ntwo', states: { multiline: true } });
    exactly(t, read('Count'), { role: 'spinbutton', value: '0' });
    exactly(t, read('Size'), { role: 'combobox', value: 'Small' });
    exactly(t, read('Country'), { role: 'combobox', value: 'Country 1' });
    exactly(t, read('Tag', 'combobox'), { value: 'Small' });
    exactly(t, read('Volume'), { role: 'slider', value: '0', range: { min: 0, max: 100, now: 0 } });
    exactly(t, read('Order'), { role: 'button', states: { enabled: true } });
  });

  t.test(`${toolkit}: boxes that have been checked, and a password that has been typed`, async (t) => {
    const checksAt = (moment) =>
      ['Gift', 'Post', 'Pickup'].map((name) => replay(toolkit, 'orders', moment).read(name).states.checked);
    t.strictSame(checksAt('start'), [false, true, false]);
    t.strictSame(checksAt('changed'), [true, false, true]);
    exactly(t, replay(toolkit, 'orders', 'changed').read('PIN'), {
      value: undefined,
      length: 6,
      states: { password: true },
    });
  });

  t.test(`${toolkit}: a row goes by its text, and holds its own button`, async (t) => {
    const { all, tree } = replay(toolkit, 'orders');
    const rows = all(/Kiwi/, 'row');
    t.equal(rows.length, 1);
    t.ok(namesOf(tree().find({ wanted: () => true, under: rows })).includes('Delete'));
  });

  t.test(`${toolkit}: buttons that are scrolled out of view`, async (t) => {
    const [before, after] = ['start', 'changed'].map((moment) => replay(toolkit, 'orders', moment));
    t.equal(before.all(/^Line \d/, 'button').filter(({ bounds }) => bounds !== 'hidden').length, 60);
    t.strictSame(namesOf(before.inView(/^Line (0|50)$/, 'button')), ['Line 0']);
    t.strictSame(namesOf(after.inView(/^Line (0|50)$/, 'button')), ['Line 50']);
    const far = before.one('Line 50', 'button');
    t.equal(far.bounds, 'scrolled out of view');
    const [{ box }, ...containers] = before.tree().scrollBoxes(far);
    t.ok(box.top > containers.find(({ bars, viewport }) => bars && viewport).viewport.bottom, 'it lies below its pane');
  });
}

t.test('gtk-2: a form', async (t) => {
  const { read, one } = replay('gtk-2', 'form');
  exactly(t, read('City'), { role: 'textbox', value: 'Lund' });
  exactly(t, read('Gift'), { role: 'checkbox', states: { checked: true, enabled: true } });
  exactly(t, read('Greyed'), { role: 'button', states: { enabled: false } });
  t.equal(one('Line 19').bounds, 'scrolled out of view');
});

for (const toolkit of ['gtk-3', 'gtk-4.8', 'gtk-4.18'])
  t.test(`${toolkit}: a field by its label, a hidden text, and a page that is not in front`, async (t) => {
    const { read, inView } = replay(toolkit, 'widgets');
    exactly(t, read('Where'), { role: 'textbox', value: 'Lund' });
    exactly(t, read('Secret'), { value: undefined, states: { password: true } });
    t.strictSame(namesOf(inView(/^On th/, 'button')), ['On this page']);
  });

for (const toolkit of ['gtk-4.8', 'gtk-4.18'])
  t.test(`${toolkit}: the items that a list keeps ready are not in view`, async (t) => {
    const shownAt = (moment) => new Set(namesOf(replay(toolkit, 'lists', moment).inView(/^Item (2|70)$| page$/)));
    t.strictSame(shownAt('start'), new Set(['Item 2', 'First page']));
    t.strictSame(shownAt('scrolled'), new Set(['Item 70', 'Second page']));
  });

for (const toolkit of ['gtk-4.8', 'gtk-4.18'])
  t.test(`${toolkit}: a stack's hidden page covers nothing`, async (t) => {
    const { aim, one } = replay(toolkit, 'lists', 'back');
    t.equal(aim(one('First page', 'button')).code, undefined);
  });

for (const toolkit of ['qt-5', 'qt-6']) {
  t.test(`${toolkit}: views that are disabled, and a hidden column`, async (t) => {
    const { one, all } = replay(toolkit, 'menus');
    t.strictSame(
      ['Ice', 'Snow', 'Empty', 'Rain'].map((name) => one(name).states.enabled),
      [false, false, true, true],
    );
    for (const name of ['Locked', 'Frost', 'Hail']) t.equal(one(name).traits.mayBeDisabled, true, name);
    t.strictSame(namesOf(all(/Shown|Put away/, 'columnheader').filter(({ bounds }) => bounds !== 'hidden')), ['Shown']);
  });

  t.test(`${toolkit}: a button that passes its focus on, and a field in a group`, async (t) => {
    const { read } = replay(toolkit, 'parts', 'focused');
    t.equal(read('Editor').states.focused, true);
    exactly(t, read('Encoding'), { states: { focused: false }, traits: { delegatesFocus: true } });
    exactly(t, replay(toolkit, 'widgets').read('Address', 'textbox'), { name: 'Town', value: 'Lund' });
  });
}

for (const toolkit of ['chromium', 'firefox'])
  t.test(`${toolkit}: the widgets of real pages`, async (t) => {
    const { read, one, inView } = replay(toolkit, 'covers');
    t.equal(read(undefined, 'alert').value, 'Saved 3 of 5 files\nTwo failed');
    t.strictSame(read('Fruit', 'combobox').controls, [one('Apple', 'option').parent.key]);
    exactly(t, inView('Greyed', 'button'), [{ states: { enabled: false } }]);
    exactly(t, inView('Agree', 'checkbox'), [{ states: { checked: false } }]);
    // Chromium does not tell an element's opacity.
    if (toolkit === 'firefox') t.strictSame(inView('Faded', 'button'), []);
    t.equal(replay(toolkit, 'orders').one('Size', 'combobox').traits.keyboardOnly, true);
  });

t.test('libreoffice: a toolbar, and a sheet of billions of cells', async (t) => {
  const { read, all, bus } = replay('libreoffice', 'calc');
  exactly(t, read('Bold', 'button'), { states: { checked: false, enabled: true } });
  bus.calls = 0;
  exactly(t, all('B2', 'cell'), [{ name: 'B2' }]);
  t.ok(bus.calls < 20_000, `${bus.calls} calls`);
});
