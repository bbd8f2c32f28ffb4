import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { checkPlugin } from 'mousewright/testing';
import t from 'tap';
import { rect } from '../support/desk.js';
import { exactly } from '../support/exactly.js';
import { mousewrightJson, tempFolder } from '../support/programs.js';
import { simulate } from '../support/simulation.js';

/** A plugin that clicks `x` pixels into the rect. */
const source = (x) => `({ play, toScreen }) => ({
  async MouseClick(hwnd, rect, button) {
    await play([{ type: 'move', ...toScreen(hwnd, { x: rect.left + ${x}, y: rect.top }) }, { type: 'down', button }, { type: 'up', button }]);
    return 1;
  },
  MouseClickDrag: () => 0,
})`;
const IMPORT = `import { MouseButton } from 'mousewright/plugin';`;

t.test('files, folders and packages, outside any project, all in one process', async (t) => {
  const folder = tempFolder(t, {
    'a.mjs': `export default ${source(1)}`,
    'b #%.js': `${IMPORT} export default ${source('MouseButton.Right')}`,
    'c.cjs': `const { MouseButton } = require('mousewright/plugin'); module.exports = ${source('MouseButton.Right + 1')}`,
    'd.ts': `${IMPORT} import { Two } from './two.js'; import type { MousePlugin } from 'mousewright/plugin';
      const plugin: MousePlugin = ${source('MouseButton.Right + Two.Value')}; export default plugin;`,
    'two.ts': 'export enum Two { Value = 2 }',
    'folder/index.ts': `export default ${source(5)}`,
    'project/package.json': '{ "main": "lib/start" }',
    'project/lib/start.js': `exports.__esModule = true; exports.default = ${source(6)}`,
    'node_modules/@acme/glide/package.json':
      '{ "name": "@acme/glide", "type": "module", "exports": { "import": "./main.js" } }',
    'node_modules/@acme/glide/main.js': `${IMPORT} export default ${source('MouseButton.Left + 7')}`,
    'helped.mjs': `import { x } from './helper.mjs'; export default ${source('x')}`,
    'helper.mjs': `${IMPORT} export const x = MouseButton.Left + 8;`,
  });
  const before = process.cwd();
  process.chdir(folder);
  const plugins = [
    ['a.mjs', 1],
    [pathToFileURL('a.mjs'), 1],
    [path.resolve('b #%.js'), 2],
    ['./c.cjs', 3],
    ['d.ts', 4],
    ['folder', 5],
    ['./project', 6],
    ['@acme/glide', 7],
    ['./node_modules/@acme/glide', 7],
    ['helped.mjs', 8],
  ];
  const hosts = await Promise.all(plugins.map(([plugin]) => simulate({ plugin }))).finally(() => process.chdir(before));
  for (const { host, hwnd } of hosts) await host.MouseClick(hwnd, rect(0, 0, 50, 0), 0, 1);
  t.strictSame(
    hosts.map(({ presses }) => presses()[0].x),
    plugins.map(([, x]) => x),
  );
});

t.test('what is wrong with a plugin is said, with its path', async (t) => {
  const folder = tempFolder(t, {
    'syntax.mjs': 'export default (',
    'syntax.ts': '\n\nconst a: = 1',
    'named.mjs': 'export const plugin = 1',
    'half.mjs': 'export default () => ({ MouseClick() {} })',
    'needy.mjs': `import 'left-out'; export default () => {}`,
    'throws.mjs': `export default () => { throw new Error('boom') }`,
    'text.dll': 'not a library',
    'empty/readme.txt': '',
  });
  for (const [name, code, message] of [
    ['missing.js', 'PLUGIN_INVALID', /there is no file/],
    ['syntax.mjs', 'PLUGIN_INVALID', /Unexpected/],
    ['syntax.ts', 'PLUGIN_INVALID', /Unexpected token[^]*:3:/],
    ['named.mjs', 'PLUGIN_INVALID', /default export is undefined/],
    ['half.mjs', 'PLUGIN_INVALID', /no MouseClickDrag method/],
    ['needy.mjs', 'PLUGIN_INVALID', /left-out/],
    ['throws.mjs', 'PLUGIN_FAILED', /boom/],
    ['text.dll', 'PLUGIN_INVALID', /not a Windows DLL/],
    ['empty', 'PLUGIN_INVALID', /no index file/],
  ]) {
    const plugin = path.join(folder, name);
    const error = await simulate({ plugin }).catch((error) => error);
    exactly(t, error, { code, message }, name);
    t.ok(error.message.includes(plugin));
  }
  exactly(t, await mousewrightJson(['check', 'no-such-package']), { exitCode: 2, error: { code: 'PLUGIN_INVALID' } });
});

/** A plugin that is right, but for what `flaws` changes. */
const flawed =
  (flaws) =>
  ({ play, toScreen, random }) => {
    const {
      aim = (x) => x,
      button: which = (button) => button,
      count = (clicks) => clicks,
      gapMs = 0,
      end = (x) => x,
      chance = random,
      release = true,
    } = flaws;
    const { back = ({ x, y }) => (x === -1 && y === -1 ? null : { x, y }) } = flaws;
    const finish = (steps, cursor) =>
      play(back(cursor) ? [...steps, { type: 'move', ...back(cursor) }] : steps).then(() => 1);
    const move = (hwnd, x, y) => ({ type: 'move', ...toScreen(hwnd, { x, y }) });
    return {
      MouseClick(hwnd, { left, top, right }, wanted, clicks, _, cursor) {
        const button = which(wanted);
        const presses = Array.from({ length: count(clicks) }, (_, i) => [
          { type: 'down', button, t: i * gapMs },
          { type: 'up', button },
        ]).flat();
        return finish(
          [move(hwnd, aim(left + Math.floor(chance() * (right - left)), left, right), top), ...presses],
          cursor,
        );
      },
      MouseClickDrag(hwnd, { left, top, right, bottom }, _, cursor) {
        const y = top + Math.trunc((bottom - top) / 2);
        return finish(
          [
            move(hwnd, left, y),
            { type: 'down', button: 0 },
            move(hwnd, end(right, left), y),
            ...(release ? [{ type: 'up', button: 0 }] : []),
          ],
          cursor,
        );
      },
    };
  };

t.test('the check passes sound plugins', async (t) => {
  for (const plugin of ['reference', 'human', flawed({}), flawed({ back: () => null })]) {
    const { passed, cases } = await checkPlugin(plugin);
    t.strictSame([passed, cases.map(({ status }) => status)], [true, Array(8).fill('passed')]);
  }
});

t.test('the check fails plugins that are each broken in one way', async (t) => {
  const failures = async (flaws) =>
    (await checkPlugin(flawed(flaws))).cases.filter(({ status }) => status === 'failed').map(({ name }) => name);
  for (const [name, flaws] of [
    ['button', { button: (button) => (button === 1 ? 2 : button) }],
    ['count', { count: () => 1 }],
    ['count', { gapMs: 900 }],
    ['drag ends', { end: (right, left) => Math.max(right, left) }],
    ['restoring', { back: (cursor) => cursor }],
    ['restoring', { back: (cursor) => (cursor.x === -1 ? null : cursor) }],
    ['repeatable from a seed', { chance: Math.random }],
  ]) {
    t.strictSame(await failures(flaws), [name]);
  }
  // These two flaws also stop other cases that make the same calls.
  t.strictSame(await failures({ aim: (x, left, right) => (left === right ? x + 1 : x) }), [
    'inside the rect',
    'repeatable from a seed',
  ]);
  t.strictSame(await failures({ release: false }), [
    'drag ends',
    'restoring',
    'nothing left down',
    'repeatable from a seed',
  ]);
  const cwd = tempFolder(t, { 'stub.mjs': `export default ${source(0)}` });
  exactly(t, await mousewrightJson(['check', 'stub.mjs'], { cwd }), { exitCode: 1, passed: false });
});

t.test('the check fails each kind of broken planPath', async (t) => {
  const failures = async (planPath) => {
    const { cases } = await checkPlugin((context) => ({ ...flawed({})(context), planPath }));
    return cases.filter(({ status }) => status === 'failed').map(({ name }) => name);
  };
  const jump = (to) => [{ ...to, t: 10 }];
  t.strictSame(await failures((from, to) => jump(to)), []);
  for (const [flaw, planPath] of Object.entries({
    throws: () => JSON.parse('{'),
    'ends short': (from, to) => jump({ x: to.x - 1, y: to.y }),
    'ends short in a drag': (from, to, { dragging }) => jump(dragging ? from : to),
    'is empty for a move of no length': (from, to) => (from.x === to.x && from.y === to.y ? [] : jump(to)),
    'stops at x = 0': (from, to) => jump({ x: Math.max(0, to.x), y: to.y }),
    'gives fractions': (from, to) => [{ x: (from.x + to.x) / 2, y: to.y, t: 0 }, ...jump(to)],
    'goes back in time': (from, to) => [{ ...from, t: 20 }, ...jump(to)],
    rejects: async () => JSON.parse('{'),
  }))
    t.strictSame(await failures(planPath), ['planned paths', 'repeatable from a seed'], flaw);
  t.strictSame(await failures((from, to) => [{ ...to, t: Math.random() }]), ['repeatable from a seed']);
});
