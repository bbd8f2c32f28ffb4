// Real presses among very many siblings, deep down, and around the widgets that are set on cells.
import t from 'tap';
import { ACCESSIBLE, openToolkit } from '../support/toolkit.js';

const LONG = { timeoutMs: 30_000 };

async function open(t, program, version) {
  const { host, hwnd, clicked } = await openToolkit(t, program, { title: 'Crowd', args: [version], env: ACCESSIBLE });
  const locate = (name) => host.locate(hwnd, { name });
  await locate('B209').click(LONG);
  const assertCovered = (name) =>
    t.rejects(locate(name).click({ timeoutMs: 5000 }), { code: 'TARGET_COVERED', pressed: false });
  return { locate, clicked, assertCovered };
}

t.test('gtk 3', async (t) => {
  const { locate, clicked, assertCovered } = await open(t, 'crowd-gtk', '3');
  await assertCovered('B0');
  await locate('Deep').click(LONG);
  await locate('Size').selectOption('Large', LONG);
  t.strictSame(await clicked(3), ['B209', 'Deep', 'Large']);
});

t.test('qt 6', async (t) => {
  const { locate, clicked, assertCovered } = await open(t, 'crowd-qt', '6');
  await assertCovered('Under a button');
  const names = ['Plain', 'Under a label', 'Beside a button'];
  for (const name of names) await locate(name).click(LONG);
  t.strictSame(await clicked(4), ['B209', ...names]);
});
