import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chromium } from 'playwright-core';
import { cli, headlessEnv, until, which } from '../lab/tools.js';

/** Text that would be code in a page, a script or a shell, if it were not kept as text. */
export const TRICKY = '</script><img src=x onerror="alert(1)"> \'`${a}`\\';

/** A page in a Chromium of its own. `problems` fills with its errors, and with any request for another place. */
export async function openPage(t) {
  const browser = await chromium.launch({ executablePath: which('chromium'), env: headlessEnv() });
  t.teardown(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1200, height: 640 } });
  const problems = [];
  page.on('pageerror', (error) => problems.push(error.message));
  page.on(
    'request',
    (request) => /^(data:|file:|http:\/\/127\.0\.0\.1:)/.test(request.url()) || problems.push(request.url()),
  );
  return { page, problems };
}

/** Starts a command, of the installed package if the runner names one, and waits until it has printed `ready`. */
export async function startCommand(t, args, ready, options) {
  const child = spawn(process.execPath, [process.env.MOUSEWRIGHT_TEST_CLI ?? cli, ...args], options);
  const command = { child, output: '', ended: once(child, 'close') };
  for (const pipe of [child.stdout, child.stderr]) pipe.on('data', (text) => (command.output += text));
  t.teardown(() => child.kill('SIGKILL'));
  await until(`${args[0]} to start`, () => ready.test(command.output));
  return command;
}
