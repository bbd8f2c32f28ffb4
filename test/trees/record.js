// Records the trees anew. Arguments narrow it down: `node test/trees/record.js qt-6 menus`.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { brotliCompressSync, constants } from 'node:zlib';
import { MouseButton, openHost } from 'mousewright';
import { openX11Desktop } from '../../dist/src/desktop/x11/index.js';
import { rectAround, rectAt } from '../../dist/src/geometry.js';
import { enter, inDebian13, prepareDebian13 } from '../lab/debian13.js';
import { headlessEnv, root, until } from '../lab/tools.js';
import { startXvfb } from '../lab/xvfb.js';
import { envOfHome, SETTINGS, SHEET } from '../support/applications.js';
import { openBrowser } from '../support/browser.js';
import { tempFolder } from '../support/programs.js';
import { prepareSlintForm } from '../support/slint.js';
import { ACCESSIBLE } from '../support/toolkit.js';
import { startToolkit } from '../support/witness.js';
import { recordMoment } from './recorder.js';
import { fileOf } from './replay.js';
import { SCENES } from './scenes.js';

const LONG = { timeoutMs: 120_000 };
const toTrueRect = ([name, ...numbers]) => {
  const [x, y, width, height] = numbers.map(Math.round);
  return { name, rect: rectAt({ x, y }, { width, height }) };
};

async function openProgram(t, host, toolkit, name, { file, title }) {
  const [family, version] = toolkit.split(/[-.]/);
  const env = { ...process.env, ...ACCESSIBLE, ...(toolkit === 'gtk-2' && { GTK_MODULES: 'gail:atk-bridge' }) };
  const args = [file ?? `${name}-${family}`, version, path.join(tempFolder(t), 'state.json')];
  const program = startToolkit('true-rects', env, args);
  t.teardown(() => (program.signal('SIGTERM'), program.ended));
  const { hwnd } = await host.windows.waitFor({ title, pid: program.pid }, LONG);
  async function readTrueRects() {
    program.log.length = 0;
    program.signal('SIGUSR1');
    return (await until('the rects', () => program.log.find(({ rects }) => rects))).rects.map(toTrueRect);
  }
  return { hwnd, program, readTrueRects };
}

const RECTS_IN_PAGE = `[...document.querySelectorAll('button, a, td, input, select, textarea, [aria-label]')].map((each) => {
  const { x, y, width, height } = each.getBoundingClientRect();
  return [each.ariaLabel || (each.labels?.[0] ?? each).firstChild?.textContent.trim(), x, y, width, height];
}).filter(([name, , , width]) => name && width > 0)`;

async function openPage(t, host, browser, name) {
  const page = fs.readFileSync(path.join(root, `test/programs/${name}.html`), 'utf8');
  const { hwnd, evaluate, at } = await openBrowser(t, browser, page, { host, env: { ...process.env, ...ACCESSIBLE } });
  const inWindow = ([name, x, y, ...size]) => toTrueRect([name, ...Object.values(at(x, y)), ...size]);
  return { hwnd, evaluate, readTrueRects: async () => (await evaluate(RECTS_IN_PAGE)).map(inWindow) };
}

async function openCalc(t, host) {
  const home = tempFolder(t, { ...SETTINGS, 'sheet.fods': SHEET });
  const settings = `-env:UserInstallation=${pathToFileURL(path.join(home, 'office'))}`;
  const args = [settings, '--norestore', '--nolockcheck', 'sheet.fods'];
  const app = await host.launch('soffice', {
    args,
    env: envOfHome(home),
    cwd: home,
    window: { title: 'Calc' },
    ...LONG,
  });
  /** Calc tells no rects but on the bus. The cell that a click focuses has that pixel in its true rect. */
  async function readTrueRects() {
    const rects = [];
    const readFocusedCell = () =>
      app
        .locate({ role: 'cell', focused: true })
        .state()
        .then(({ name }) => name);
    for (const rect of [300, 400].map((y) => rectAround({ x: y, y }))) {
      const before = await readFocusedCell();
      await host.MouseClick(app.hwnd, rect, MouseButton.Left, 1);
      await until('the focus', async () => (await readFocusedCell()) !== before);
      rects.push({ name: await readFocusedCell(), rect });
    }
    return rects;
  }
  return { hwnd: app.hwnd, readTrueRects };
}

/** Other people's programs tell no rects but on the bus. */
async function openApplication(t, host, toolkit, name, { args, window }) {
  const home = tempFolder(t, SETTINGS);
  const [command, options] = name === 'slint' ? await prepareSlintForm(path.join(home, 'form.json')) : [name, { args }];
  const env = { ...envOfHome(home), ...options.env };
  const app = await host.launch(command, { ...options, env, cwd: home, window, ...LONG });
  t.teardown(() => app.close({ timeoutMs: 0 }));
  return { hwnd: app.hwnd, app, readTrueRects: async () => [] };
}

const OPENERS = { chromium: openPage, firefox: openPage, libreoffice: openCalc, applications: openApplication };

async function recordProgram(toolkit, name, scene) {
  const teardowns = [];
  const t = { teardown: (work) => teardowns.unshift(work) };
  try {
    const lab = await startXvfb({ windowManager: 'openbox', oneMonitor: true, setsStatus: name === 'slint' });
    t.teardown(lab.stop);
    const plain = headlessEnv();
    for (const key of Object.keys(process.env)) if (!(key in plain)) delete process.env[key];
    Object.assign(process.env, lab.env);
    const [host, desktop] = [await openHost({ seed: name }), openX11Desktop(lab.display)];
    t.teardown(() => host.close().then(desktop.close));
    const opened = await (OPENERS[toolkit] ?? openProgram)(t, host, toolkit, name, scene);
    const locate = (name, role) => host.locate(opened.hwnd, { name, role });
    const moments = {};
    for (const [moment, act] of Object.entries({ start: () => locate(scene.ready).waitFor(LONG), ...scene.moments })) {
      await act({ ...opened, host, locate });
      desktop.sync.waitUntilAtRest(opened.hwnd, 5000);
      const recording = recordMoment(desktop.windows, opened.hwnd, scene.names);
      moments[moment] = { ...recording, trueRects: await opened.readTrueRects() };
    }
    const json = JSON.stringify(moments).replaceAll(root, '/project');
    const text = json.replace(new RegExp(`${os.tmpdir()}/mousewright[^/"]*`, 'g'), '/home');
    fs.writeFileSync(
      fileOf(toolkit, name),
      brotliCompressSync(text, { params: { [constants.BROTLI_PARAM_LGWIN]: 24, [constants.BROTLI_PARAM_QUALITY]: 9 } }),
    );
  } finally {
    for (const work of teardowns) await work();
  }
}

const words = process.argv.slice(2);
const chosen = Object.entries(SCENES)
  .flatMap(([toolkit, scenes]) => Object.entries(scenes).map(([name, scene]) => [toolkit, name, scene]))
  .filter(([toolkit, name]) => words.every((word) => `${toolkit}.${name}`.includes(word)));
const needsDebian13 = ([toolkit]) => toolkit === 'gtk-4.18';

for (const each of chosen.filter((each) => needsDebian13(each) === inDebian13)) {
  try {
    await recordProgram(...each);
    console.log(`recorded ${path.relative(root, fileOf(...each))}`);
  } catch (error) {
    console.error(`FAILED ${each[0]} ${each[1]}`, error);
    process.exitCode = 1;
  }
}
if (!inDebian13 && chosen.some(needsDebian13)) {
  await prepareDebian13('gtk4');
  const { status } = spawnSync(...enter(['node', 'test/trees/record.js', ...words]), { stdio: 'inherit' });
  process.exitCode ||= status;
}
