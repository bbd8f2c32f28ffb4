import t from 'tap';
import { testTask } from '../support/applications.js';

const PAGE = `<!doctype html><title>Sign-up</title><form onsubmit="
  Object.assign(document.createElement('a'), { download: 'form.txt', href: window.URL.createObjectURL(new Blob([new URLSearchParams(new FormData(this))])) }).click();
  return false"><label>Name <input name="name"></label> <label>Plan <select name="plan"><option>Free<option>Team</select></label>
  <p style="margin-top: 2500px"><label><input type="checkbox" name="agreed"> I agree</label> <button>Send</button></form>`;

testTask(
  t,
  'Firefox opens a page, and sends its form',
  { 'form.html': PAGE, 'Downloads/keep': '' },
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
