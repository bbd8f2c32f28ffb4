import t from 'tap';
import { SIGN_UP, testTask } from '../support/applications.js';

testTask(
  t,
  'Firefox opens a page, and sends its form',
  { 'form.html': SIGN_UP, 'Downloads/keep': '' },
  async (t, { launch, pathOf, saved }) => {
    const app = await launch('firefox-esr', ['--no-remote', '--profile', pathOf('firefox'), 'about:blank']);
    const address = app.locate({ role: 'combobox', name: /address/ });
    await address.fill(`file://${pathOf('form.html')}`, { timeoutMs: 60_000 });
    await address.press('Enter');
    await app.locate({ role: 'textbox', name: 'Name' }).fill('Zoe', { timeoutMs: 30_000 });
    await app.locate({ role: 'combobox', name: 'Plan' }).selectOption('Team');
    await app.locate({ name: 'I agree' }).check();
    await app.locate({ role: 'button', name: 'Send' }).click();
    t.equal(String(await saved('Downloads/form.txt')), 'name=Zoe&plan=Team&agreed=on');
  },
);
