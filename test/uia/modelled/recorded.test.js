// Replays each tree in ../recorded. A file that the workflow has uploaded can be put there as it is.
import fs from 'node:fs';
import { openHost } from 'mousewright';
import t from 'tap';
import { rect, xy } from '../../support/desk.js';
import { replay } from '../replay.js';

const FOLDER = new URL('../recorded/', import.meta.url);
const read = (name) => JSON.parse(fs.readFileSync(new URL(name, FOLDER), 'utf8'));

for (const name of fs.readdirSync(FOLDER))
  t.test(`${name} has the elements that its window had`, async (t) => {
    t.strictSame(replay(read(name)).elements, read(name).elements);
  });

t.test('a click in a replayed tree', async (t) => {
  const { desktop, hwnd } = replay(read('wine-form.json'));
  const host = await openHost({ desktop });
  t.teardown(() => host.close());
  const edit = host.locate(hwnd, { role: 'group', name: 'Shipping' }).locate({ name: 'Edit' });
  t.strictSame((await edit.waitFor()).rect, rect(110, 10, 189, 39));
  await edit.click({ position: { x: 0, y: 0 } });
  t.strictSame(desktop.events.filter(({ type }) => type === 'down').map(xy), [{ x: 110, y: 10 }]);
});
