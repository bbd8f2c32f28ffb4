import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { openHost } from 'mousewright';
import { root, until } from '../test/lab/tools.js';
import { atMost, race, row } from './figures.js';
import { openEarlierHost, peer } from './peers.js';

const LONG = { timeoutMs: 120_000 };
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'mousewright-bench-'));
const stateFile = path.join(folder, 'state.json');
const host = await openHost();
const earlier = await openEarlierHost();
const xa11y = peer('@crowecawcaw/xa11y');

/** The order form, with that many buttons in one box. */
async function withOrders(toolkit, version, count, measure) {
  const args = ['-B', path.join(root, `test/programs/orders-${toolkit}.py`), version, stateFile];
  const env = { ROW_COUNT: String(count), GSK_RENDERER: 'cairo' };
  const app = await host.launch('/usr/bin/python3', { args, env, ...LONG });
  await app.locate({ role: 'button', name: 'Line 2' }).waitFor(LONG);
  await measure(app);
  await app.close();
}

/** Times `act` with this host, and with the earlier one. */
async function beside(figure, act, { rounds = 5, target, withEarlier = true } = {}) {
  const rival = withEarlier && earlier;
  const contenders = { ours: { run: () => act(host) }, ...(rival && { [rival.name]: { run: () => act(rival.host) } }) };
  const { ours, ...others } = await race(contenders, { rounds, calls: 1 });
  row(figure, ours, { unit: 'ms', beside: others });
  if (rival) row(`  ${rival.name} ÷ ours`, others[rival.name] / ours, { target: [target ?? 1, Infinity] });
}

const finding =
  ({ hwnd }, name, count) =>
  async (each) => {
    const found = await each.locate(hwnd, { role: 'button', name }).all(each === host ? LONG : {});
    if (found.length !== count) throw new Error(`${found.length} buttons are named ${name}.`);
  };

const calculator = await host.launch('galculator');
await calculator.locate({ role: 'button', name: '7' }).waitFor();
await beside('finding a button in galculator', finding(calculator, '7', 1), { rounds: 21, withEarlier: false });
await calculator.close();

for (const [count, least] of [
  [1000, 10],
  [5000, 20],
]) {
  await withOrders('gtk', '3', count, async (app) => {
    const theirs = (await xa11y.App.byPid(app.pid)).locator("button[name='Line 2']");
    async function findWithXa11y() {
      if ((await theirs.elements()).length !== 1) throw new Error('xa11y has not found the button.');
    }
    const contenders = { ours: { run: () => finding(app, 'Line 2', 1)(host) }, xa11y: { run: findWithXa11y } };
    const ms = await race(contenders, { rounds: 3, calls: 1 });
    row(`finding one among ${count} GTK 3 buttons`, ms.ours, { unit: 'ms', beside: { xa11y: ms.xa11y } });
    row('  xa11y ÷ ours', ms.xa11y / ms.ours, { target: [least, Infinity] });
    if (count === 1000) await beside('an absent name among them', finding(app, 'Absent', 0));
  });
}

await withOrders('qt', '5', 1000, (app) => beside('finding one among 1000 Qt buttons', finding(app, 'Line 2', 1)));
await withOrders('gtk', '4', 1000, (app) =>
  beside('finding one among 1000 GTK 4 buttons', finding(app, 'Line 2', 1), { withEarlier: false }),
);

for (const [toolkit, version] of [
  ['gtk', '3'],
  ['gtk', '4'],
  ['qt', '5'],
]) {
  await withOrders(toolkit, version, 2000, async (app) => {
    const startMs = performance.now();
    await app.locate({ role: 'button', name: 'Line 1500' }).click(LONG);
    const ms = performance.now() - startMs;
    await until('the click', () => fs.readFileSync(stateFile, 'utf8').includes('Line 1500'));
    row(`a click on row 1,500 of 2,000, in ${toolkit} ${version}`, ms, { unit: 'ms', target: atMost(3000) });
  });
}

const settings = `-env:UserInstallation=${pathToFileURL(path.join(folder, 'office'))}`;
fs.writeFileSync(
  path.join(folder, 'sheet.fods'),
  `<?xml version="1.0"?><office:document xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0" office:version="1.2"
  office:mimetype="application/vnd.oasis.opendocument.spreadsheet"><office:body><office:spreadsheet/></office:body></office:document>`,
);
const args = [settings, '--norestore', '--nolockcheck', path.join(folder, 'sheet.fods')];
const calc = await host.launch('soffice', { args, window: { title: 'Calc' }, ...LONG });
const BOLD = { role: 'button', name: 'Bold' };
await calc.locate(BOLD).check(LONG);
await beside("a click on Calc's Bold", (each) => each.locate(calc.hwnd, BOLD).click(LONG), { target: 4 });

await earlier?.host.close();
await host.close();
fs.rmSync(folder, { recursive: true });
