import t from 'tap';
import { testTask } from '../support/applications.js';

const SETTINGS = '<FileZilla3><Settings><Setting name="Update Check">0</Setting></Settings></FileZilla3>';

testTask(t, 'FileZilla changes a setting', { 'filezilla/filezilla.xml': SETTINGS }, async (t, { launch, saved }) => {
  const app = await launch('filezilla');
  await app.locate({ role: 'button', name: 'OK' }).click();
  await t.rejects(app.locate({ role: 'row' }).count(), { code: 'UNSUPPORTED' });
  await app.chooseMenuItem(['Edit', 'Settings']);
  await app.locate({ name: 'Timeout in seconds:' }).fill('33');
  await app.locate({ role: 'dialog', name: 'Settings' }).locate({ name: 'OK' }).click();
  await app.close();
  t.match(String(await saved('filezilla/filezilla.xml')), /"Timeout">33</);
});
