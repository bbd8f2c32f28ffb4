// On Wayland, menus, lists and tooltips are all popups.
import t from 'tap';
import { controlOf } from '../lab/compositor.js';
import { until } from '../lab/tools.js';
import { testTask } from '../support/applications.js';
import { desktopName } from '../support/desk.js';
import { ACCESSIBLE, openToolkit } from '../support/toolkit.js';

testTask(t, "GTK 4's tooltip is no menu, and no cover", {}, async (t, { launch }) => {
  const [app, control] = [await launch('gnome-calculator'), controlOf(desktopName)];
  t.teardown(() => control.close());
  const button = (name) => app.locate({ role: 'button', name });
  await button('7').click();
  const before = control.evaluate('windows.length');
  await button('Main Menu').hover();
  await until('the tooltip', () => control.evaluate('windows.length') > before);
  await button('Undo').click();
  const display = app.locate({ role: 'textbox' }).nth(0);
  await t.resolves(until('the digit to go', async () => (await display.text()) === ''));
});

t.test('capitals stay capitals while a list of completions has the keyboard', async (t) => {
  const { host, hwnd, program } = await openToolkit(t, 'completer-qt', { title: 'Completer', env: ACCESSIBLE });
  // Qt opens the list only once it has learnt that the field has the focus.
  await host.locate(hwnd, { name: 'Town', focused: true }).waitFor();
  await host.keyboard.type('new', { window: hwnd });
  await until('the list', () => program.call('isOpen'));
  await host.keyboard.type(' YoRk', { window: hwnd });
  await until('the text', async () => (await program.call('text')).length === 8);
  t.equal(await program.call('text'), 'new YoRk');
});
