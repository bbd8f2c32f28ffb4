// Real programs that change their rows, move the focus and stop, while an action is under way.
import t from 'tap';
import { until } from '../lab/tools.js';
import { openChurn } from '../support/churn.js';

const ALL = process.env.MOUSEWRIGHT_TEST_ALL === '1';

t.test('rows that change as a pointer that jumps arrives', async (t) => {
  const { host, call, kiwi, fired } = await openChurn(t, 'gtk 3', { plugin: 'reference' });
  await host.mouse.moveTo({ x: 1900, y: 1050 });
  await call('recycleOnHover');
  await kiwi.locate({ name: 'Delete' }).click({ timeoutMs: 30_000 });
  t.strictSame(await fired(1), ['Kiwi']);
});

for (const toolkit of ALL ? ['gtk 3', 'gtk 4', 'qt 5', 'qt 6', 'chromium', 'firefox'] : ['gtk 3', 'chromium'])
  t.test(toolkit, async (t) => {
    const { host, pid, call, locate, kiwi, fired } = await openChurn(t, toolkit, { plugin: 'human' });

    await t.test('rows that change during the move', async (t) => {
      const start = { x: 1900, y: 1050 };
      await host.mouse.moveTo(start, { instant: true });
      const clicking = kiwi.locate({ name: 'Delete' }).click({ timeoutMs: 30_000 });
      await until('the move', () => host.mouse.position().x !== start.x);
      await call('recycle');
      await clicking;
      t.strictSame(await fired(1), ['Kiwi']);
    });

    await t.test('a password whose field hands the focus on', async (t) => {
      await t.rejects(locate({ name: 'PIN' }).fill('abc d e f'), { code: 'FOCUS_REFUSED', message: /'Delete all'/ });
      t.strictSame([(await call('state')).pin, await fired(1)], ['abc', ['Kiwi']]);
    });
    if (!toolkit.startsWith('gtk')) return;

    await t.test('the focus reaches a row past an editor, and fires nothing', async (t) => {
      await locate({ role: 'listitem' }).nth(2).focus({ timeoutMs: 30_000 });
      const { notes, row } = await call('state');
      t.strictSame([notes, row, await fired(1)], ['kept', [false, false, true, false], ['Kiwi']]);
    });

    await t.test('a box that is made anew', async (t) => {
      await locate({ name: 'Agree' }).check();
      t.strictSame(await fired(2), ['Kiwi', 'made']);
    });

    await t.test('a program that stops in the middle of a text gets no more of it', async (t) => {
      const filling = locate({ name: 'Notes' }).fill('x'.repeat(20_000), { timeoutMs: 60_000 });
      const refused = t.rejects(filling, { code: 'INPUT_BLOCKED', pressed: true });
      await until('the typing', async () => (await call('state')).notes.includes('x'));
      process.kill(pid, 'SIGSTOP');
      await refused;
      process.kill(pid, 'SIGCONT');
      t.ok((await call('state')).notes.length < 20_000);
    });
  });
