import { expect } from 'mousewright/testing';
import t from 'tap';
import { testTask } from '../support/applications.js';

const FILES = { 'files/large/a.txt': 'a'.repeat(50_000), 'files/small/b.txt': 'b' };

testTask(t, "Baobab's tree tells no rows, and is not taken for empty", FILES, async (t, { launch, pathOf }) => {
  const app = await launch('baobab', [pathOf('files')]);
  await app.locate({ name: 'Modified' }).nth(0).waitFor();
  const unreadable = { code: 'UNSUPPORTED', message: /tells no rows/ };
  for (const role of ['row', 'treeitem']) {
    await t.rejects(app.locate({ role }).count(), unreadable);
    await t.rejects(expect(app.locate({ role, name: 'large' })).not.toBeVisible(), unreadable);
  }
});
