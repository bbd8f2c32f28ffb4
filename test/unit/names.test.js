import { loadTableMap } from 'mousewright';
import t from 'tap';
import { inside, rect } from '../support/desk.js';
import { simulate } from '../support/simulation.js';

const NOW = { timeoutMs: 0 };
const SAVE = rect(300, 250, 379, 279);

async function openForm(options) {
  const elements = [
    { role: 'button', name: ' Save  all', rect: SAVE },
    { role: 'generic', name: 'Email', rect: rect(0, 0, 49, 19) },
    { role: 'textbox', name: 'Email', rect: rect(50, 0, 199, 19), text: 'zoe' },
    { role: 'textbox', name: 'PIN', rect: rect(50, 30, 199, 49), password: true },
    { role: 'option', name: 'Last', rect: rect(0, 300, 99, 319) },
    { role: 'option', name: 'Half', rect: rect(0, 290, 99, 309) },
  ];
  const form = await simulate({ window: { elements }, ...options });
  return { ...form, save: elements[0], locate: (query) => form.host.locate(form.hwnd, query) };
}

t.test('names, patterns and roles', async (t) => {
  const { hwnd, locate } = await openForm();
  const rectsOf = async (query) => (await locate(query).all()).map((match) => match.rect);
  const pattern = /save/gi;
  for (const name of ['save ALL', pattern, pattern]) t.strictSame(await rectsOf({ name }), [SAVE]);
  t.strictSame(await rectsOf({ name: 'Save' }), []);
  t.strictSame(await rectsOf({ role: 'option' }), [rect(0, 290, 99, 299)]);
  t.strictSame(await locate({ role: 'textbox', nth: 1 }).waitFor(), { hwnd, rect: rect(50, 30, 199, 49) });
  t.equal(await locate({ role: 'textbox', within: rect(0, 0, 399, 25) }).text(), 'zoe');
  t.equal(await locate({ name: 'email' }).text(), 'zoe');
  t.equal(await locate({ name: 'email', role: 'generic' }).text(), 'Email');
  await t.rejects(locate({ name: 'PIN' }).text(), { code: 'INVALID_ARGUMENT', message: /password/ });
  await t.rejects(locate({ rect: SAVE }).text(), { code: 'INVALID_ARGUMENT' });
  await t.rejects(locate({ name: 'Last' }).click(NOW), { code: 'NOT_FOUND', message: /scrolled out of view/ });
  await t.rejects(locate({ name: 'Save' }).click(NOW), {
    code: 'NOT_FOUND',
    message: /nearest names are .*'Save all' \(button\)/,
  });
  for (const query of [{ name: 5 }, { role: 'push button' }, { name: 'a', rect: SAVE }, { name: 'a', tolerance: 1 }])
    t.throws(() => locate(query), { code: 'INVALID_ARGUMENT' });
});

t.test('an element that changes while the pointer is on its way gets no press', async (t) => {
  for (const [change, code] of [
    [{ enabled: false }, 'INPUT_BLOCKED'],
    [{ hidden: true }, 'NOT_FOUND'],
    [{ name: 'Delete all' }, 'NOT_FOUND'],
  ]) {
    const { desktop, save, locate, presses } = await openForm({ plugin: 'human' });
    desktop.after(100, () => Object.assign(save, change));
    await t.rejects(locate({ name: 'Save all' }).click(), { code, pressed: false });
    t.strictSame([presses(), desktop.now >= 10_000], [[], true]);
  }
  const { desktop, save, locate, presses } = await openForm({ plugin: 'human' });
  desktop.after(100, () => (save.rect = rect(200, 100, 209, 109)));
  await locate({ name: 'Save all' }).click();
  t.strictSame(
    presses().map((press) => inside(save.rect, press)),
    [true],
  );
});

t.test("a stored map's names, in a dialog that comes late; and a drag between elements", async (t) => {
  const { desktop, host, hwnd, locate, presses } = await openForm();
  const map = await loadTableMap(new URL('../fixtures/looks/map.json', import.meta.url));
  await locate({ name: 'Half' }).dragTo(locate({ role: 'button' }));
  t.ok(inside(SAVE, desktop.events.at(-1)));
  let dialog;
  const elements = [{ role: 'button', name: 'OK', rect: rect(5, 6) }];
  desktop.after(2000, () => (dialog = desktop.addWindow({ owner: hwnd, elements })));
  await host.table(hwnd, map).click('named');
  t.hasStrict(presses()[1], { hwnd: dialog.hwnd, x: 5, y: 6 });
  t.throws(() => desktop.addWindow({ elements: [{ role: 'knob', rect: SAVE }] }), { code: 'INVALID_ARGUMENT' });
});
