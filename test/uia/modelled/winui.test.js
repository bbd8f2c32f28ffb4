// Whole actions against a modelled WinUI page, and Windows 11's Notepad.
import t from 'tap';
import { start } from '../model/program.js';
import { appOf } from '../model/whole-window.js';
import { notepad, WINUI, winUiPage } from '../model/winui.js';

const open = (t) => start(t, WINUI, winUiPage);

t.test('selectOption, in a list inside the window and in one that has a window', async (t) => {
  const { locate, log } = await open(t);
  await locate({ name: 'Theme' }).selectOption('Dark');
  await locate({ name: 'Font' }).selectOption('Tahoma');
  t.strictSame(log, ['chose Dark', 'chose Tahoma']);
});

t.test('what has no rect because it is out of view is scrolled to', async (t) => {
  const { locate, log } = await open(t);
  for (const name of ['Setting 15', 'Forget', 'Setting 0']) await locate({ name }).click();
  t.strictSame(log, ['Setting 15', 'Forget', 'Setting 0']);
});

t.test('a switch, a text of two lines, a menu, and a dialog that is no mere popup', async (t) => {
  const { locate, log, desktop, host, hwnd, program } = await open(t);
  await locate({ role: 'switch' }).check();
  await locate({ name: 'Notes' }).fill('one\ntwo');
  await (await appOf({ desktop, host, hwnd })).chooseMenuItem(['Edit', 'Find', 'Next']);
  const [wrap, notes] = ['Wrap', 'Notes'].map((name) => program.main.children.find(({ Name }) => Name === name));
  t.strictSame([wrap.ToggleToggleState, notes.ValueValue, log], [1, 'one\rtwo', ['Next']]);
  t.strictSame(await locate({ role: 'dialog' }).allTexts(), ['Save changes?']);
});

t.test('Notepad is typed into at its pace, and its line breaks are read as such', async (t) => {
  const { locate, program } = await start(t, WINUI, notepad);
  await locate({ role: 'textbox' }).fill('Hello\nworld');
  t.equal(program.editor.ValueValue, 'Hello\rworld');
  t.equal(await locate({ role: 'textbox' }).text(), 'Hello\nworld');
});
