import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { cli, headlessEnv, until, which } from '../lab/tools.js';

/** Text that would be code in a page, a script or a shell, if it were not kept as text. */
export const TRICKY = '</script><img src=x onerror="alert(1)"> \'`${a}`\\';

/** A page in a Chromium of its own. `problems` fills with its errors, and with any request for another place. */
export async function openPage(t) {
  // The tests under Wine use only the commands of this file, and Playwright is slow to load there.
  const { chromium } = await import('playwright-core');
  const browser = await chromium.launch({ executablePath: which('chromium'), env: headlessEnv() });
  t.teardown(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1200, height: 640 } });
  page.setDefaultTimeout(60_000);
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
  // Under Wine, a process of Wine's own can inherit a pipe, and keep it open.
  t.teardown(() => (child.kill('SIGKILL'), child.stdio.forEach((pipe) => pipe?.destroy())));
  await until(`${args[0]} to start`, () => ready.test(command.output), 60_000);
  return command;
}

/** Starts the editor on `map` in the folder `cwd`, where it also keeps its drafts. Gives its command, with its `url`. */
export async function runEditor(t, cwd, { map = 'map.json', hwnd } = {}) {
  const window = hwnd === undefined ? [] : ['--hwnd', String(hwnd)];
  const env = { ...process.env, XDG_STATE_HOME: path.join(cwd, 'state') };
  const command = await startCommand(t, ['edit', map, '--no-open', ...window], /Ctrl\+C/, { cwd, env });
  return Object.assign(command, { url: /http\S+/.exec(command.output)[0] });
}

export const startEditor = async (...args) => (await runEditor(...args)).url;

/** What a user does in the editor's page, whose canvas is fitted to a window of `size`. Points are the window's. */
export function editorIn(page, { width, height }) {
  /** Where a point lies on the canvas, once the canvas has drawn the window at its present size. */
  async function onCanvas(x, y) {
    await page.locator('canvas[aria-busy=false]').waitFor();
    await page.evaluate('new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn)))');
    const [box, zoom] = [await page.locator('canvas').boundingBox(), parseInt(await page.textContent('#fit')) / 100];
    const [left, top] = [box.width - width * zoom, box.height - height * zoom].map((gap) => Math.round(gap / 2));
    return { box, x: left + x * zoom, y: top + y * zoom };
  }
  async function moveTo(x, y) {
    const at = await onCanvas(x + 0.5, y + 0.5);
    await page.mouse.move(at.box.x + at.x, at.box.y + at.y);
  }
  async function drag(from, to) {
    await moveTo(...from);
    await page.mouse.down();
    await moveTo(...to);
    await page.mouse.up();
  }
  return {
    moveTo,
    drag,
    click: (x, y) => drag([x, y], [x, y]),
    draw: ({ left, top, right, bottom }) => drag([left, top], [right, bottom]),
    shows: (selector, hasText) => page.locator(selector, { hasText }).waitFor(),
    async edges() {
      const [left, top, right, bottom] = await page
        .locator('.edges input')
        .evaluateAll((all) => all.map(({ value }) => Number(value)));
      return { left, top, right, bottom };
    },
    /** Whether the canvas has a pixel near `color`, as 0xRRGGBB, on the lower edge of a rect. */
    async outlines({ left, right, bottom }, color) {
      const [from, to] = [await onCanvas(left, bottom + 1), await onCanvas(right, bottom + 1)];
      return page.locator('canvas').evaluate(
        (canvas, [x, y, across, wanted]) => {
          const { data } = canvas.getContext('2d').getImageData(x, y - 1, across, 3);
          const isNear = (at) => [16, 8, 0].every((bit, i) => Math.abs(data[at + i] - ((wanted >> bit) & 255)) < 60);
          return data.some((_, at) => at % 4 === 0 && isNear(at));
        },
        [from.x, from.y, to.x - from.x, color],
      );
    },
  };
}

/** The colours of the editor's outlines. */
export const OUTLINES = { region: 0x2f7bff, missing: 0xe02d2d, picked: 0xc45f00 };
