import fs from 'node:fs';
import path from 'node:path';
import { openHost } from 'mousewright';
import t from 'tap';
import { root } from '../lab/tools.js';
import { onlyWithAll } from '../support/all.js';
import { testTask } from '../support/applications.js';
import { startProgram, tempFolder } from '../support/programs.js';

const PROGRAM = path.join(root, 'test/programs/saving-gtk.py');
const warnings = [];
process.removeAllListeners('warning').on('warning', ({ message }) => warnings.push(message));

async function launch(t, when, how, seconds) {
  const file = path.join(tempFolder(t), 'saved');
  const host = await openHost();
  t.teardown(() => host.close());
  const app = await host.launch('/usr/bin/python3', { args: ['-B', PROGRAM, when, how, String(seconds), file] });
  return { host, app, isSaved: () => fs.existsSync(file) };
}

testTask(t, 'Mousepad saves what Enter has asked for, though its host closes at once', {}, async (t, task) => {
  const app = await task.launch('mousepad', ['--disable-server']);
  await app.locate({ role: 'textbox' }).fill('red fish');
  await task.host.keyboard.press('Ctrl+S', { window: app.hwnd });
  const name = app.locate({ role: 'textbox', name: 'Name:' });
  await name.fill(task.pathOf('note.txt'));
  await name.press('Enter');
  await task.host.close();
  t.equal(fs.readFileSync(task.pathOf('note.txt'), 'utf8'), 'red fish');
});

for (const [how, seconds] of [
  ['timer', 0.8],
  ['sleeping thread', 2],
  ['busy thread', 2.5],
]) {
  t.test(`work that the last click has left to a ${how} is finished`, onlyWithAll(), async (t) => {
    const { app, isSaved } = await launch(t, 'click', how, seconds);
    await app.locate({ name: 'Save' }).click();
    t.strictSame([await app.close(), isSaved()], [{ forced: false }, true]);
  });
}

t.test('so it is before a window is closed', onlyWithAll(), async (t) => {
  const { host, app, isSaved } = await launch(t, 'click', 'timer', 0.8);
  await app.locate({ name: 'Save' }).click();
  await host.windows.close(app.hwnd);
  t.ok(isSaved());
});

t.test('and before a script ends that has not closed its host', onlyWithAll(), async (t) => {
  const file = path.join(tempFolder(t), 'saved');
  const { ended } = startProgram(
    t,
    `import { openHost } from 'mousewright';
     const args = ${JSON.stringify(['-B', PROGRAM, 'click', 'timer', '0.8', file])};
     await (await (await openHost()).launch('/usr/bin/python3', { args })).locate({ name: 'Save' }).click();`,
  );
  t.strictSame([await ended, fs.existsSync(file)], [[0, null], true]);
});

t.test('a program that takes long to close is waited for while it works', onlyWithAll(), async (t) => {
  const ways = ['sleeping thread', 'busy thread', 'blocked handler', ...(process.arch === 'x64' ? ['timer'] : [])];
  const outcomes = await Promise.all(
    ways.map(async (how) => {
      const { app, isSaved } = await launch(t, 'close', how, 3);
      return [how, await app.close({ timeoutMs: 1000, graceMs: 60_000 }), isSaved()];
    }),
  );
  t.strictSame([outcomes, warnings], [ways.map((how) => [how, { forced: false }, true]), []]);
});

for (const [how, options, shown] of [
  ['question', { timeoutMs: 1000, graceMs: 3_600_000 }, /"Unsaved work"/],
  ['nothing', { timeoutMs: 300, graceMs: 3_600_000 }, /"Saving"/],
  ['busy thread', { graceMs: 500 }, /"Saving"/],
]) {
  t.test(`a forced end is told: ${how}`, onlyWithAll(), async (t) => {
    const { app, isSaved } = await launch(t, 'close', how, 3600);
    await t.rejects(app.close({ graceMs: -1 }), { code: 'INVALID_ARGUMENT' });
    t.strictSame([await app.close(options), await app.close(), isSaved()], [{ forced: true }, { forced: true }, false]);
    t.equal(warnings.filter((message) => shown.test(message)).length, 1);
    warnings.length = 0;
  });
}
