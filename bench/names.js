import { spawn } from 'node:child_process';
import { openHost } from 'mousewright';
import { until } from '../test/lab/tools.js';
import { end } from '../test/lab/session.js';
import { ACCESSIBLE } from '../test/support/toolkit.js';
import { startToolkit } from '../test/support/witness.js';
import { atMost, race, row } from './figures.js';

const env = { ...process.env, ...ACCESSIBLE };
const host = await openHost();

async function timeFinding({ pid }, name, rounds) {
  const { hwnd } = await host.windows.waitFor({ pid }, { timeoutMs: 60_000 });
  const locator = host.locate(hwnd, { role: 'button', name });
  await locator.waitFor({ timeoutMs: 60_000 });
  return { locator, ...(await race({ ms: { run: () => locator.waitFor() } }, { rounds, calls: 1 })) };
}

const calculator = spawn('galculator', { stdio: 'ignore', env });
row('finding a button in galculator', (await timeFinding(calculator, '7', 21)).ms, { unit: 'ms', target: atMost(100) });
await end(calculator);

for (const count of [1000, 10_000]) {
  const program = startToolkit('form-gtk', env, [String(count)]);
  const { locator, ms } = await timeFinding(program, 'Send', 3);
  const startMs = performance.now();
  await locator.click();
  const clickMs = performance.now() - startMs;
  await until('the click', () => program.log.some(({ name }) => name === 'Send'));
  row(`finding one among ${count} GTK buttons`, ms, { unit: 'ms', beside: { 'a click': clickMs } });
  await program.stop();
}
await host.close();
