// UI Automation across processes, against test/programs/uia-form.c.
import fs from 'node:fs';
import path from 'node:path';
import { openHost } from 'mousewright';
import t from 'tap';
import { until } from '../lab/tools.js';
import { PLUGINS, rect } from '../support/desk.js';
import { PROVIDER } from '../support/dlls.js';
import { mousewrightJson, tempFolder } from '../support/programs.js';
import { bind } from '../witness/bind-win32.js';
import { recordTree } from './record.js';
import { replay } from './replay.js';

const SOON = { timeoutMs: 1500 };
const LONG = { timeoutMs: 60_000 };

async function open(t, options, { stepMs = 0 } = {}) {
  const log = path.join(tempFolder(t, { log: '' }), 'log');
  const host = await openHost({ seed: t.name, timeoutMs: 30_000, ...options });
  t.teardown(() => host.close());
  const app = await host.launch(PROVIDER, { args: [log, String(stepMs)] });
  // Under Wine a provider that has been read can hang as it exits, and closing the host would wait for it.
  t.teardown(() => app.close({ graceMs: 0 }));
  const lines = () => fs.readFileSync(log, 'utf8').split('\n').slice(0, -1);
  const pressed = (count) => until('the presses', () => lines().length >= count).then(lines);
  return { host, app, locate: app.locate, pressed };
}

const withoutPlace = (line) => line.replace(/\s+\S+$/, '');

t.test('twins, a popup and a classic control, and what is refused', async (t) => {
  const { app, locate, pressed } = await open(t, PLUGINS[1]);
  t.strictSame(await locate({ id: 'shipping' }).waitFor(), { hwnd: app.hwnd, rect: rect(110, 10, 189, 39) });
  // Wine takes over a second for each reading, so an explanation that began only at the limit would be lost.
  for (const [name, code, message] of [
    ['Edit', 'AMBIGUOUS', /billing/i],
    ['Later', 'INPUT_BLOCKED', /disabled/],
    ['Save', 'TARGET_COVERED', /'Erase'/],
  ])
    await t.rejects(locate({ name }).click(SOON), { code, message, pressed: false }, name);
  await t.rejects(locate({ name: 'Row 7' }).waitFor(), { code: 'NOT_FOUND', message: /scrolled/ });
  await t.rejects(locate({ name: 'PIN' }).text(), { code: 'INVALID_ARGUMENT', message: /password/ });
  // Wine has no patterns, so no value can be read.
  await t.rejects(locate({ name: 'Town' }).text(), { code: 'UNSUPPORTED' });
  await t.rejects(locate({ name: 'Town' }).fill('Lund'), { code: 'UNSUPPORTED', pressed: false });

  // The classic control wins over the provider's element of the same name.
  await locate({ name: 'Classic' }).check();
  await locate({ role: 'group', name: 'Shipping' }).locate({ name: 'Edit' }).click();
  for (const name of ['More', 'Copy']) await locate({ name }).click();
  t.strictSame((await pressed(3)).map(withoutPlace), ['Edit shipping', 'More', 'Copy']);
});

t.test('a recorded tree replays with the same elements', async (t) => {
  const { app, locate } = await open(t, PLUGINS[0]);
  await locate({ name: 'More' }).click();
  await locate({ name: 'Copy' }).waitFor();
  const recording = recordTree('wine-form', app.hwnd);
  t.ok(['Shipping', 'Copy'].every((name) => recording.elements.some((each) => each.name === name)));
  t.strictSame(replay(recording).elements, recording.elements);
});

t.test('exact rects, scrolling and a password', async (t) => {
  const { locate, pressed } = await open(t, PLUGINS[0]);
  for (const position of [
    { x: 0, y: 0 },
    { x: 79, y: 29 },
  ])
    await locate({ id: 'shipping' }).click({ position });
  t.strictSame(await pressed(2), ['Edit shipping 110,10', 'Edit shipping 189,39']);
  for (const name of ['Row 7', 'Row 0']) await locate({ name }).click(LONG);
  await locate({ name: 'PIN' }).fill('42', LONG);
  const lines = (await pressed(7)).slice(2);
  t.strictSame(
    [...lines.slice(0, 3).map(withoutPlace), ...lines.slice(3)],
    ['Row 7', 'Row 0', 'PIN', 'PIN  4', 'PIN  2'],
  );
});

t.test('a provider that is suspended, and one that ends', async (t) => {
  const kernel = bind('kernel32.dll', ['intptr OpenProcess(uint, int, uint)', 'int CloseHandle(intptr)']);
  const nt = bind('ntdll.dll', ['int NtSuspendProcess(intptr)', 'int NtResumeProcess(intptr)']);
  const { app, locate, pressed } = await open(t, PLUGINS[0]);
  const billing = locate({ id: 'billing' });
  const handle = kernel.OpenProcess(0x800, 0, app.pid);
  t.teardown(() => kernel.CloseHandle(handle));
  await billing.waitFor();
  // The search is under way when the provider stops.
  const search = locate({ name: 'Absent' }).waitFor({ timeoutMs: 2000 });
  setTimeout(() => nt.NtSuspendProcess(handle), 200);
  await t.rejects(search, { code: 'INPUT_BLOCKED', message: /busy, suspended or hung/ });
  nt.NtResumeProcess(handle);
  await billing.click();
  t.strictSame((await pressed(1)).map(withoutPlace), ['Edit billing']);

  const waiting = locate({ name: 'Absent' }).click();
  process.kill(app.pid);
  await t.rejects(waiting, { code: 'WINDOW_GONE' });
});

t.test('a reading that is cut short gives TIMEOUT, and spoils no later one', async (t) => {
  // A whole reading has some 40 steps, and the provider is never silent for long.
  const { app, locate } = await open(t, PLUGINS[0], { stepMs: 100 });
  const shipping = locate({ id: 'shipping' });
  // This limit can run out while the reading process starts.
  await t.rejects(shipping.waitFor({ timeoutMs: 1 }), { code: /^(INPUT_BLOCKED|TIMEOUT)$/ });
  t.strictSame(await shipping.waitFor(LONG), { hwnd: app.hwnd, rect: rect(110, 10, 189, 39) });
  await t.rejects(shipping.waitFor(SOON), { code: 'TIMEOUT', message: /though its program answers/ });
  await t.rejects(shipping.click(SOON), { code: 'TIMEOUT', pressed: false });
  t.strictSame(await shipping.waitFor(LONG), { hwnd: app.hwnd, rect: rect(110, 10, 189, 39) });
});

t.test('doctor', async (t) => t.match((await mousewrightJson(['doctor'])).names, /through UI Automation/));
