import fs from 'node:fs';
import path from 'node:path';
import { launchHeadless } from 'mousewright/testing';
import t from 'tap';
import { until } from '../lab/tools.js';
import { tempFolder } from '../support/programs.js';
import { prepareSlintForm } from '../support/slint.js';

t.test('a Slint form shows its tree on a headless desktop', async (t) => {
  const file = path.join(tempFolder(t), 'form.json');
  const app = await launchHeadless(...(await prepareSlintForm(file)));
  t.teardown(() => app.close());
  await app.locate({ name: 'Name' }).press('End');
  await app.host.keyboard.type('er', { window: app.hwnd });
  await app.locate({ name: 'Gift' }).check();
  await app.locate({ name: 'Save' }).click();
  const text = await until('the file', () => fs.existsSync(file) && fs.readFileSync(file, 'utf8'));
  t.strictSame(JSON.parse(text), { name: 'older', gift: true });
});
