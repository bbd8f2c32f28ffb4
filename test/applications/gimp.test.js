import t from 'tap';
import { testTask } from '../support/applications.js';

testTask(t, 'GIMP makes an image of a given size, and exports it', {}, async (t, { launch, pathOf, saved }) => {
  const app = await launch('gimp', ['--new-instance', '--no-fonts', '--no-data']);
  for (const name of ['File', 'New...']) await app.locate({ role: 'menuitem', name }).click();
  await app.locate({ role: 'spinbutton', rightOf: app.locate({ name: 'Width:' }) }).fill('64');
  await app.locate({ role: 'spinbutton', rightOf: app.locate({ name: 'Height:' }) }).fill('48');
  await app.locate({ role: 'button', name: 'OK' }).click();
  for (const name of ['File', 'Export As...']) await app.locate({ role: 'menuitem', name }).click();
  await app.locate({ role: 'textbox', name: 'Name:' }).fill(pathOf('image.bmp'));
  await app.locate({ role: 'button', name: 'Export' }).click();
  await app.locate({ name: 'Export Image as BMP' }).locate({ role: 'button', name: 'Export' }).click();
  const bytes = await saved('image.bmp', ({ length }) => length > 64 * 48 * 3);
  t.strictSame([bytes.readInt32LE(18), bytes.readInt32LE(22)], [64, 48]);
});
