import { spawn } from 'node:child_process';
import { openHost } from 'mousewright';
import t from 'tap';
import { until } from '../lab/tools.js';
import { end } from '../lab/session.js';
import { PLUGINS, rect } from '../support/desk.js';
import { codeBlocks } from '../support/docs.js';
import { exactly } from '../support/exactly.js';
import { mousewright, mousewrightJson, startProgram } from '../support/programs.js';
import { ACCESSIBLE, manager, openToolkit } from '../support/toolkit.js';

const NOW = { timeoutMs: 0 };

async function openForm(t, toolkit, { env, ...options } = {}) {
  const form = await openToolkit(t, `form-${toolkit}`, {
    title: 'Form',
    args: ['30'],
    env: { ...ACCESSIBLE, ...env },
    ...options,
  });
  return { ...form, locate: (name, role) => form.host.locate(form.hwnd, { name, role }) };
}

async function startCalculator(t, host, env) {
  const child = spawn('galculator', { stdio: 'ignore', env: { ...process.env, ...env } });
  t.teardown(() => end(child));
  return (await host.windows.waitFor({ pid: child.pid }, { timeoutMs: 30_000 })).hwnd;
}

for (const options of PLUGINS) {
  t.test(`${options.plugin}: galculator computes 12 × 34`, async (t) => {
    const host = await openHost({ seed: t.name, ...options });
    t.teardown(() => host.close());
    const hwnd = await startCalculator(t, host, ACCESSIBLE);
    for (const name of '12*34=') await host.locate(hwnd, { role: 'button', name }).click();
    t.equal(await host.locate(hwnd, { role: 'textbox' }).text(), '408');
  });

  for (const toolkit of ['gtk', 'qt']) {
    t.test(`${options.plugin}, ${toolkit} at twice the scale: a menu, a list, a field and a dialog`, async (t) => {
      const env = { GDK_SCALE: '2', QT_SCALE_FACTOR: '2' };
      const { program, host, hwnd, locate, clicked, closed } = await openForm(t, toolkit, { env, ...options });
      t.strictSame(await locate('send').waitFor(), { hwnd, rect: rect(...(await program.call('rectOfSend'))) });
      for (const name of ['File', 'Recent', 'Notes']) await locate(name, 'menuitem').click();
      await locate('Colour', 'combobox').click();
      await locate('Green', 'option').click();
      await locate('Email').click();
      await host.keyboard.type('zoë@example.org', { window: hwnd });
      t.equal(await locate('Email').text(), 'zoë@example.org');
      await locate('Ask').click();
      await host.windows.waitFor({ title: 'Question' });
      await locate('Send').click();
      await closed();
      await locate(/^Row 0$/).click();
      t.strictSame(await clicked(4), ['Notes', 'Green', 'Send', 'Row 0']);
    });
  }
}

for (const toolkit of ['gtk', 'qt']) {
  t.test(`${toolkit}: what cannot be pressed or read is refused with the reason`, async (t) => {
    const { program, hwnd, locate, clicked } = await openForm(t, toolkit);
    t.strictSame(await locate('Send').waitFor(), { hwnd, rect: rect(...(await program.call('rectOfSend'))) });
    for (const name of ['Row 20', 'Row 3'])
      await t.rejects(locate(name).waitFor(NOW), { code: 'NOT_FOUND', message: /scrolled out of view/ }, name);
    for (const [name, code, message] of [
      ['Notes', 'NOT_FOUND', /hidden/],
      ['Green', 'NOT_FOUND', /hidden/],
      ['Sned', 'NOT_FOUND', /nearest names are .*'Send' \(button\)/],
      [/^Row/, 'AMBIGUOUS', /nth/],
    ])
      await t.rejects(locate(name).click(NOW), { code, message, pressed: false }, String(name));
    await t.rejects(locate('Password').text(), { code: 'INVALID_ARGUMENT', message: /password field/ });
    await program.call('enable', false);
    await t.rejects(locate('Send').click({ timeoutMs: 100 }), { code: 'INPUT_BLOCKED', message: /is disabled/ });
    await program.call('show', false);
    await t.rejects(locate('Send').click(NOW), { code: 'NOT_FOUND', message: /hidden/ });
    const clicking = locate('Send').click();
    await program.call('show', true);
    await program.call('enable', true);
    await clicking;
    t.strictSame(await clicked(1), ['Send']);

    program.signal('SIGSTOP');
    for (const call of [
      locate('Send').click,
      locate('Send').text,
      (options) => locate('Send').waitFor({ ...options, state: 'gone' }),
    ])
      await t.rejects(call(NOW), { code: 'INPUT_BLOCKED', message: /busy, suspended or hung/ });
    const waiting = locate('Send').click();
    program.signal('SIGKILL');
    await t.rejects(waiting, { code: 'WINDOW_GONE' });
  });
}

t.test('a program that shows no tree', async (t) => {
  const { locate } = await openForm(t, 'gtk', { env: { NO_AT_BRIDGE: '1' } });
  await t.rejects(locate('Send').click(NOW), { code: 'NOT_FOUND', message: /no accessibility tree.*NO_AT_BRIDGE/ });
});

t.test("the command line, and the README's example", async (t) => {
  const { clicked } = await openForm(t, 'gtk');
  exactly(t, await mousewright(['click', '--title', 'Form', '--name', 'send', '--role', 'button']), { code: 0 });
  t.strictSame(await clicked(1), ['Send']);
  exactly(t, await mousewright(['elements', '--title', 'Form']), {
    stdout: /^ +button +"Send" +\d+,\d+,\d+,\d+ +focused$/m,
  });
  exactly(t, await mousewrightJson(['doctor']), { names: 'can be read' });
  const example = startProgram(t, `${codeBlocks('README.md', 'ts')[2]} console.log('It held.');`);
  await example.ended;
  t.equal(example.output, 'It held.\n');
});

t.test('the clipboard, to and from GTK', async (t) => {
  const { program, host, hwnd, locate } = await openForm(t, 'gtk');
  const text = 'é€😀\n';
  for (const times of [1, 1_100_000]) {
    await host.clipboard.write(text.repeat(times));
    t.ok((await program.call('paste')) === text.repeat(times), `${times} times, to it`);
    await program.call('copy', text.toUpperCase(), times);
    t.ok((await host.clipboard.read()) === text.toUpperCase().repeat(times), `${times} times, from it`);
  }
  await host.clipboard.write('pasted');
  await locate('Email').click();
  await host.keyboard.press('Ctrl+V', { window: hwnd });
  await until('the paste', async () => (await locate('Email').text()) === 'pasted');
});

if (manager === 'i3') {
  t.test('all() waits for a program that is slow to list its elements', async (t) => {
    const { program, host, hwnd, locate } = await openForm(t, 'gtk');
    await locate('Send').waitFor();
    const all = (options) => host.locate(hwnd, { name: /^(Send|Ask)$/ }).all(options);
    for (const [options, expected] of [
      [{ timeoutMs: 100 }, 'INPUT_BLOCKED'],
      [undefined, 2],
    ]) {
      await program.call('hang', 1.5);
      t.equal(
        await all(options).then(
          ({ length }) => length,
          ({ code }) => code,
        ),
        expected,
      );
      await program.call('sync');
    }
  });
}
