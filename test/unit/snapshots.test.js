// `ariaSnapshot` and its assertion, on the simulated desktop.
import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'mousewright/testing';
import t from 'tap';
import { windowOf } from '../../dist/src/host/create-app.js';
import { rect } from '../support/desk.js';
import { tempFolder } from '../support/programs.js';
import { simulate } from '../support/simulation.js';

const line = (i, left = 0, right = 199) => rect(left, i * 20, right, i * 20 + 19);

async function open(options) {
  const items = ['Kiwi', 'Lime', 'Plum'].map((name, i) => ({ role: 'option', name, rect: line(5 + i) }));
  const elements = [
    { role: 'generic', name: 'Town:', rect: line(0, 0, 49) },
    { role: 'textbox', text: 'Lund', rect: line(0, 60) },
    { role: 'textbox', name: 'PIN', text: 'hunter2', password: true, rect: line(1) },
    { role: 'generic', rect: line(2), children: [{ role: 'checkbox', name: 'Gift', checked: true, rect: line(2) }] },
    { role: 'button', name: 'Put away', hidden: true, rect: line(3) },
    { role: 'status', text: 'Ready', rect: line(4) },
    { role: 'list', name: 'Fruit', rect: rect(0, 100, 199, 139), children: items },
  ];
  const form = await simulate({ window: { elements }, ...options });
  return { ...form, elements, app: windowOf(form.host, form.hwnd) };
}

t.test('a snapshot has what a person sees, and nothing twice', async (t) => {
  const { app } = await open();
  t.strictSame((await app.ariaSnapshot()).split('\n'), [
    '- textbox "Town:": Lund',
    '- textbox "PIN"',
    '  # a password, which is not read',
    '- checkbox "Gift" [checked]',
    '- status: Ready',
    '- list "Fruit":',
    '  - option "Kiwi"',
    '  - option "Lime"',
    '  # goes on out of view',
  ]);
  t.equal(await app.locate({ name: 'Gift' }).ariaSnapshot(), '- checkbox "Gift" [checked]');
  await t.rejects(app.locate({ name: 'Put away' }).ariaSnapshot({ timeoutMs: 0 }), { code: 'NOT_FOUND' });
  await t.rejects(app.locate({ rect: line(0) }).ariaSnapshot(), { code: 'INVALID_ARGUMENT' });
});

t.test('the assertion waits, and fails with a diff', async (t) => {
  const { app, desktop, elements } = await open();
  desktop.after(2000, () => (elements[5].text = 'Saved'));
  await expect(app).toMatchAriaSnapshot('- status: Saved');
  t.ok(desktop.now >= 2000);
  await expect(app.locate({ role: 'list' })).not.toMatchAriaSnapshot('- option "Plum"');
  await t.rejects(expect(app).toMatchAriaSnapshot('- status: Ready', { timeoutMs: 100 }), {
    code: 'ERR_ASSERTION',
    message: /^- - status: Ready$[^]*^\+ - status: Saved$/m,
  });
  await t.rejects(expect(app).not.toMatchAriaSnapshot('- checkbox', { timeoutMs: 0 }), { code: 'ERR_ASSERTION' });
  await t.rejects(expect(app).toMatchAriaSnapshot('- status\n- knob'), { code: 'INVALID_ARGUMENT', message: /line 2/ });
});

t.test('what cannot be read satisfies neither the assertion nor its negation', async (t) => {
  const { app, desktop, hwnd } = await open();
  const now = { timeoutMs: 0 };
  for (const assertions of [expect(app), expect(app).not]) {
    const failure = await assertions.toMatchAriaSnapshot('- textbox "PIN": /hunter/', now).catch((error) => error);
    t.equal(failure.code, 'ERR_ASSERTION');
    t.notMatch(failure.message, /hunter2/);
  }
  desktop.addWindow({ owner: hwnd, title: 'Oops', x: 900 });
  t.match(await app.ariaSnapshot(), /# the dialog "Oops" tells no elements/);
  await t.rejects(expect(app).not.toMatchAriaSnapshot('- button "OK"', now), { message: /"Oops" tells no elements/ });
});

t.test('a report shows the snapshot at a failure, without what was typed', async (t) => {
  const file = path.join(tempFolder(t), 'run.html');
  const { app, host } = await open({ report: file });
  await app.locate({ name: 'Town:' }).fill('swordfish');
  await t.rejects(app.locate({ name: 'Pay' }).click({ timeoutMs: 0 }), { code: 'NOT_FOUND' });
  await host.close();
  const page = fs.readFileSync(file, 'utf8');
  t.match(page, /<pre>[^<]*its text is left out[^<]*checkbox &#34;Gift&#34; \[checked\]/);
  t.notMatch(page, /swordfish|hunter2/);
});

t.test(
  'widgets come in reading order, and neither a dock nor a text in a list passes for something else',
  async (t) => {
    const cells = [
      { role: 'cell', focused: true, rect: line(3, 0, 19) },
      { role: 'cell', name: 'a.txt', rect: line(3, 20, 99) },
    ];
    const docked = { role: 'dialog', rect: line(0), children: [{ role: 'button', name: 'Apply', rect: line(0) }] };
    const elements = [
      { role: 'status', text: 'Ready', rect: line(5) },
      { role: 'textbox', text: 'x', rect: line(2, 100) },
      { role: 'list', rect: line(2, 0, 89), children: [{ role: 'generic', name: 'Kiwi', rect: line(2, 0, 89) }] },
      { role: 'table', rect: line(3), children: [{ role: 'cell', rect: line(3), children: cells }] },
      { role: 'generic', name: 'Dock', rect: line(0, 0, 89), children: [docked] },
    ];
    const { host, hwnd } = await simulate({
      window: { elements: [{ role: 'generic', rect: rect(0, 0, 399, 299), children: elements }] },
    });
    t.strictSame((await windowOf(host, hwnd).ariaSnapshot()).split('\n'), [
      '- generic "Dock":',
      '  - button "Apply"',
      '- list: Kiwi',
      '- textbox: x',
      '- table:',
      '  - cell "a.txt"',
      '- status: Ready',
    ]);
  },
);
