import t from 'tap';
import { testTask } from '../support/applications.js';

testTask(t, 'GIMP makes an image of a given size, and exports it', {}, async (t, { launch, pathOf, saved }) => {
  const app = await launch('gimp', ['--new-instance', '--no-fonts', '--no-data']);
  await app.chooseMenuItem(['File', 'New']);
  t.strictSame(await app.locate({ name: 'New...' }).all(), []);
  await app.locate({ role: 'spinbutton', rightOf: app.locate({ name: 'Width:' }) }).fill('64');
  await app.locate({ role: 'spinbutton', rightOf: app.locate({ name: 'Height:' }) }).fill('48');
  await app.locate({ role: 'button', name: 'OK' }).click();
  await app.chooseMenuItem(['File', 'Export As']);
  await app.chooseFile(pathOf('image.bmp'));
  await app.locate({ name: 'Export Image as BMP' }).locate({ role: 'button', name: 'Export' }).click();
  const bytes = await saved('image.bmp', ({ length }) => length > 64 * 48 * 3);
  t.strictSame([bytes.readInt32LE(18), bytes.readInt32LE(22)], [64, 48]);
});
