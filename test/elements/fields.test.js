// Lists, numbers, dates and editable elements, as pages, GTK and Qt really have them.
import fs from 'node:fs';
import { openHost } from 'mousewright';
import t from 'tap';
import { openBrowser } from '../support/browser.js';
import { PLUGINS } from '../support/desk.js';
import { ACCESSIBLE, openToolkit } from '../support/toolkit.js';

const PAGE = fs.readFileSync(new URL('../programs/fields.html', import.meta.url), 'utf8');
const SHORT = { timeoutMs: 4000 };

for (const options of PLUGINS) {
  for (const browser of ['chromium', 'firefox'])
    t.test(`${browser}, ${options.plugin}`, async (t) => {
      const host = await openHost({ seed: t.name, ...options });
      t.teardown(() => host.close());
      const env = { ...process.env, ...ACCESSIBLE };
      const { hwnd, evaluate, settled } = await openBrowser(t, browser, PAGE, { host, env });
      const field = (id) => host.locate(hwnd, { id });
      const assertIs = async (t, code, expected) => t.equal(await settled(code, expected), expected, code);
      const test = (name, body) => t.test(name, (t) => evaluate('log.length = 0').then(() => body(t)));
      await field('unit').waitFor({ timeoutMs: 60_000 });

      for (const [id, name] of Object.entries({
        unit: 'MW',
        pick: 'Rome',
        lazy: 'Rome',
        button: 'Rome',
        beside: 'Rome',
        search: 'Rome',
        filter: 'Rome',
      }))
        await test(`selectOption in ${id}`, async (t) => {
          await field(id).selectOption(name);
          await assertIs(t, `[...new Set(log.filter((line) => line.startsWith('${id}')))].join()`, `${id}=${name}`);
        });

      await test('a select that is enabled later', async (t) => {
        await evaluate(`void setTimeout(() => (el('later').disabled = false), 1500)`);
        await field('later').selectOption('Rome');
        await assertIs(t, 'log.join()', 'later=Rome');
      });

      await test('a failure closes the list, and the old choice stands', async (t) => {
        await t.rejects(field('kept').selectOption('Rome', SHORT), { code: 'NOT_FOUND' });
        t.strictSame(host.windows.popups(hwnd), []);
        await t.rejects(field('filter').selectOption('Paris', SHORT), { code: 'NOT_FOUND' });
        await assertIs(
          t,
          `[el('kept').value, el('filter').value, el('filter').ariaExpanded].join()`,
          'Bern,Rome,false',
        );
      });

      await test('a search field with no list keeps its text', async (t) => {
        await t.rejects(field('bare').selectOption('Rome'), { code: 'NO_EFFECT' });
        await assertIs(t, `el('bare').value + log.includes('erased')`, 'Oslofalse');
      });

      await test('several choices', async (t) => {
        for (const names of [['Bern', 'Bonn'], ['Rome', 'Oslo'], []]) {
          await field('many').selectOption(names);
          await assertIs(
            t,
            `[...el('many').selectedOptions].map(({ text }) => text).sort().join()`,
            names.sort().join(),
          );
        }
      });

      await test('a text that is no number', async (t) => {
        for (const text of ['abc', '1,500.25', '1e'])
          await t.rejects(field('number').fill(text, SHORT), { code: 'NO_EFFECT' });
        await field('number').fill('-12.5');
        await assertIs(t, `el('number').value`, '-12.5');
      });

      const dates = [
        ['date', '2027-01-31'],
        ['date', ''],
        ['time', '13:05'],
        ['time', '00:00'],
        ['month', '2027-11'],
        ['moment', '2027-12-01T12:00:09'],
        ['march', '2027-03-10'],
        ['week', '2027-W05'],
      ];
      for (const [id, text] of dates)
        await test(`${id} ${text}`, async (t) => {
          await field(id).fill(text);
          await assertIs(t, `el('${id}').value`, text);
          t.equal((await field(id).state()).value, text);
        });

      await test('a date that does not exist', async (t) => {
        for (const text of ['2027-02-30', '01/31/2027'])
          await t.rejects(field('date').fill(text), { code: 'INVALID_ARGUMENT', pressed: false });
      });

      for (const id of ['plain', 'role', 'nameless'])
        await test(`the editable element ${id}`, async (t) => {
          for (const text of ['two  words ', '', 'new']) {
            await field(id).fill(text);
            await assertIs(t, `el('${id}').innerText.replaceAll('\\u00a0', ' ').replace(/\\n+$/, '')`, text);
          }
        });
    });

  t.test(`gtk 3, ${options.plugin}`, async (t) => {
    const { host, hwnd, program } = await openToolkit(t, 'fields-gtk', {
      title: 'Fields',
      env: ACCESSIBLE,
      ...options,
    });
    await host.locate(hwnd, { name: 'Unit' }).selectOption('MW');
    await host.locate(hwnd, { name: 'Date' }).fill('31.01.2027');
    t.strictSame(await program.call('state'), { Unit: 'MW', Date: '2027-01-31' });
  });

  for (const version of ['5', '6'])
    t.test(`qt ${version}, ${options.plugin}`, async (t) => {
      const opening = { title: 'Fields', args: [version], env: ACCESSIBLE, ...options };
      const { host, hwnd, program } = await openToolkit(t, 'fields-qt', opening);
      const choices = { Unit: 'MW', City: 'Rome', Many: ['Bonn', 'Rome'] };
      const dates = { Date: '2027-01-31', Short: '12/1/2027', Long: '31 Jan 2027', Time: '11:30 PM' };
      for (const [name, choice] of Object.entries(choices)) await host.locate(hwnd, { name }).selectOption(choice);
      for (const [name, text] of Object.entries(dates)) await host.locate(hwnd, { name }).fill(text);
      t.strictSame(await program.call('state'), { ...choices, City: 1, ...dates });
      const date = host.locate(hwnd, { name: 'Date' });
      await t.rejects(date.fill('31.1.2027'), { code: 'INVALID_ARGUMENT', pressed: false });
      await t.rejects(date.fill('2027-02-30'), { code: 'NO_EFFECT', message: /holds '2027-0/ });
    });
}
