import fs from 'node:fs';
import path from 'node:path';
import { PNG } from 'pngjs';
import t from 'tap';
import { until } from '../lab/tools.js';
import { desktopName, inside, openDesk, rect, underWine, xy } from '../support/desk.js';
import { exactly } from '../support/exactly.js';
import { mousewright, mousewrightJson, tempFolder } from '../support/programs.js';
import { erased, placeAt, sprite } from '../support/sprites.js';

t.test('the commands reach a window', async (t) => {
  const desk = await openDesk(t);
  const [window, other] = [
    await desk.window({ title: 'Target one' }),
    await desk.window({ title: 'Target two', x: 550 }),
  ];
  const cwd = tempFolder(t, {
    'map.tm': '.osdb2\nz$targetsize 400 300\nr$ok 30 40 30 40 0 0 N\nr$slider 200 50 20 50 0 0 N\n',
    'script.bin': Buffer.from('0330' + '0004b0' + '0c21', 'hex'),
  });
  const inWindow = (...args) => mousewrightJson([...args, '--title', 'Target one'], { cwd });

  const listed = JSON.parse((await mousewright(['windows', '--title', 'target', '--json'])).stdout);
  t.strictSame(
    listed.map(({ hwnd }) => hwnd),
    [other.hwnd, window.hwnd],
  );
  exactly(t, await mousewrightJson(['click', '--title', 'Target', '--rect', '1,1,1,1']), {
    exitCode: 2,
    error: { message: /2 windows match/ },
  });
  exactly(t, await inWindow('click', '--rect', '500,1,501,1'), {
    exitCode: 1,
    error: { code: 'OUTSIDE_WINDOW', pressed: false },
  });

  // A Wine that has just started can put the cursor where X has it.
  const { cursor } = await desk.state();
  t.strictNotSame(cursor, desk.at(100, 100));
  exactly(t, await inWindow('click', '--rect', '-5,-5,0,0', '--button', 'right', '--seed', 's', '--restore'), {
    exitCode: 0,
    seed: 's',
    point: desk.at(100, 100),
  });
  exactly(t, await window.clicks(), [
    { type: 'down', button: 2, x: 0, y: 0 },
    { type: 'up', button: 2 },
  ]);
  exactly(t, await desk.state(), { foreground: other.hwnd, cursor });
  await inWindow('click', '--map', 'map.tm', '--region', 'ok', '--plugin', 'human', '--clicks', 2);
  exactly(t, (await window.clicks(2))[2], { x: 30, y: 40, double: true });
  await mousewright(['drag', '--map', 'map.tm', '--region', 'slider', '--hwnd', `0x${window.hwnd.toString(16)}`], {
    cwd,
  });
  t.strictSame((await window.clicks()).map(xy), [
    { x: 200, y: 50 },
    { x: 20, y: 50 },
  ]);

  await inWindow('move', '--to', '77,88');
  t.strictSame((await desk.state()).cursor, desk.at(177, 188));
  await inWindow('scroll', '--by', '0,-1');
  exactly(t, await window.next('wheel'), { notches: { y: -1 } });
  await inWindow('type', 'hé $HOME');
  await inWindow('press', 'shift+x');
  exactly(t, await mousewright(['run', 'script.bin', '--title', 'Target one'], { cwd }), {
    code: 0,
    stderr: /3 of 3 commands/,
  });
  t.equal(await window.typed(11), 'hé $HOMEXk!');

  await window.fill(rect(0, 0, 9, 9), 0x123456);
  await until(
    'the paint',
    async () => (await (await desk.host()).screen.pixel({ x: 0, y: 0 }, { window: window.hwnd })) === 0x123456,
  );
  exactly(t, await inWindow('regions', 'map.tm', '--out', 'live.svg'), { exitCode: 0 });
  const [, base64] = /base64,([^"]+)/.exec(fs.readFileSync(path.join(cwd, 'live.svg'), 'utf8'));
  const { width, data } = PNG.sync.read(Buffer.from(base64, 'base64'));
  t.strictSame([width, ...data.subarray(0, 3)], [400, 0x12, 0x34, 0x56], 'the map is drawn over a capture');
});

t.test('the demo hits its own window, touches no other, and puts focus and cursor back', async (t) => {
  const desk = await openDesk(t);
  const bystander = await desk.window();
  const before = await desk.state();
  const report = await mousewrightJson(['demo']);
  exactly(t, report, { exitCode: 0, error: undefined, desktop: desktopName, results: { length: 12 } });
  t.strictSame(
    report.results.filter(({ hit }) => !hit),
    [],
  );
  t.strictSame(await desk.state(), before);
  t.strictSame(bystander.events('down', 'up', 'keydown'), []);
});

t.test(
  'a picture is captured, found, waited for and clicked',
  { skip: underWine && 'each process takes seconds to start' },
  async (t) => {
    const desk = await openDesk(t);
    const [window, cwd] = [await desk.window({ title: 'Pictured' }), tempFolder(t)];
    const inWindow = (...args) => mousewrightJson([...args, '--title', 'Pictured'], { cwd });
    await window.paint(sprite(200, 150));
    exactly(t, await inWindow('wait', '--rect', '200,150,200,150', '--color', 'c8d0e0'), { exitCode: 0 });
    exactly(t, await inWindow('capture', '--rect', '200,150,239,173', '--out', 'ok.png'), { exitCode: 0, width: 40 });
    await window.paint(erased(200, 150));
    exactly(t, await inWindow('click', '--picture', 'ok.png', '--timeout-ms', 0), {
      exitCode: 1,
      error: { code: 'NOT_FOUND', pressed: false },
    });
    const clicking = inWindow('click', '--picture', 'ok.png');
    await window.paint(sprite(30, 40));
    exactly(t, await clicking, { exitCode: 0 });
    t.ok(inside(placeAt(30, 40), await window.click()));
    exactly(t, await mousewright(['find', '--picture', 'ok.png', '--title', 'Pictured'], { cwd }), {
      code: 0,
      stdout: /30 +40 +69 +63/,
    });
  },
);
