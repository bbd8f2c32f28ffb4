// Everyday actions on the order form: in GTK 3, in a page, and with Playwright on that page.
import fs from 'node:fs';
import path from 'node:path';
import { openHost } from 'mousewright';
import { chromium } from 'playwright-core';
import { headlessEnv, root, until, which } from '../test/lab/tools.js';
import { openBrowser } from '../test/support/browser.js';
import { tempFolder } from '../test/support/programs.js';
import { ACCESSIBLE } from '../test/support/toolkit.js';
import { atMost, median, row } from './figures.js';

const ROUNDS = 5;
const ROWS = 300;
const LONG = { timeoutMs: 60_000 };
const PAGE = `${fs.readFileSync(path.join(root, 'test/programs/orders.html'), 'utf8')}<script>
  for (let i = lines.querySelectorAll('button').length; i < ${ROWS}; i++)
    add(lines, 'button', 'Line ' + i, () => fired.push('Line ' + i));
</script>`;

const clicking = (name) => ({
  act: ({ find }) => find('button', name).click(),
  isDone: (now, before) => now.fired.length === before.fired.length + 1 && now.fired.at(-1) === name,
});
const filling = (text) => ({
  act: ({ find }) => find('textbox', 'Customer').fill(text),
  isDone: ({ Customer }) => Customer === text,
});
const choosing = (size) => ({
  act: ({ find }) => find('combobox', 'Size').selectOption(size),
  isDone: ({ Size }) => Size === size,
});
const checking = (method) => ({
  act: ({ find }) => find('checkbox', 'Gift')[method](),
  isDone: ({ Gift }) => Gift === (method === 'check'),
});

/** The steps of one round. Each changes the form, and none finds the focus in its field. A step with no figure only prepares. */
const stepsOf = (round) => [
  { figure: 'fill', ...filling('Ada Lovelace') },
  { figure: 'click', ...clicking('Order') },
  { figure: 'fill Århus 東京', ...filling('Århus 東京') },
  { figure: 'check', ...checking('check') },
  checking('uncheck'),
  { figure: 'selectOption', ...choosing(round % 2 ? 'Small' : 'Large') },
];
const ROW_STEPS = [{ figure: 'row 280 of 300', ...clicking('Line 280') }, clicking('Line 1')];

/** The median ms of each figure. The first round only warms up, and the form itself tells whether a step has worked. */
async function measure(form) {
  const rounds = [
    ...Array.from({ length: ROUNDS + 1 }, (_, round) => stepsOf(round)),
    ...Array.from({ length: 3 }, () => ROW_STEPS),
  ];
  const times = {};
  for (const [round, steps] of rounds.entries()) {
    for (const { figure, act, isDone } of steps) {
      const before = await form.state();
      if (isDone(before, before)) throw new Error(`The form has nothing left to do for ${figure}.`);
      const startMs = performance.now();
      await act(form);
      if (figure && round > 0) (times[figure] ??= []).push(performance.now() - startMs);
      await until(`the effect of ${figure ?? 'a preparation'}`, async () => isDone(await form.state(), before));
    }
  }
  return Object.fromEntries(Object.entries(times).map(([figure, list]) => [figure, median(list)]));
}

/** Measures the form that `open` gives, and closes all that it has opened. */
async function measureIn(open) {
  const teardowns = [];
  try {
    return await measure(await open({ teardown: (step) => teardowns.unshift(step) }));
  } finally {
    for (const step of teardowns) await step();
  }
}

async function openOwnHost(scope) {
  const host = await openHost();
  scope.teardown(() => host.close());
  return host;
}

async function openGtk(scope) {
  const file = path.join(tempFolder(scope), 'state.json');
  const args = ['-B', path.join(root, 'test/programs/orders-gtk.py'), '3', file];
  const host = await openOwnHost(scope);
  const app = await host.launch('/usr/bin/python3', { args, env: { ROW_COUNT: String(ROWS) }, ...LONG });
  await until('the form', () => fs.existsSync(file));
  return { find: (role, name) => app.locate({ role, name }), state: () => JSON.parse(fs.readFileSync(file, 'utf8')) };
}

async function openPage(scope) {
  const host = await openOwnHost(scope);
  const { hwnd, evaluate } = await openBrowser(scope, 'chromium', PAGE, {
    host,
    env: { ...process.env, ...ACCESSIBLE },
  });
  return { find: (role, name) => host.locate(hwnd, { role, name }), state: () => evaluate('state()') };
}

async function openPlaywright(scope) {
  const browser = await chromium.launch({ executablePath: which('chromium'), env: headlessEnv() });
  scope.teardown(() => browser.close());
  const page = await browser.newPage();
  await page.setContent(PAGE);
  return { find: (role, name) => page.getByRole(role, { name, exact: true }), state: () => page.evaluate('state()') };
}

const playwright = await measureIn(openPlaywright);
for (const { name, open, target, leftOut } of [
  { name: 'GTK 3', open: openGtk, target: 3, leftOut: 'row 280 of 300' },
  { name: 'a page in Chromium', open: openPage, target: 10 },
]) {
  const ours = await measureIn(open);
  for (const [figure, ms] of Object.entries(ours))
    row(`${name}: ${figure}`, ms, { unit: 'ms', beside: { Playwright: playwright[figure] } });
  const sum = (times) => Object.entries(times).reduce((all, [figure, ms]) => all + (figure === leftOut ? 0 : ms), 0);
  row(`${name}: sum ÷ Playwright's${leftOut ? ', without the row' : ''}`, sum(ours) / sum(playwright), {
    target: atMost(target),
  });
}
