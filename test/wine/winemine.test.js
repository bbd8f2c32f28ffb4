import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { MouseButton, findPicture, openHost } from 'mousewright';
import t from 'tap';
import { until } from '../lab/tools.js';
import { PLUGINS, rect } from '../support/desk.js';
import { dll } from '../support/dlls.js';

const host = await openHost();
t.teardown(() => host.close());
const RIGHT = { button: MouseButton.Right };

async function startGame(t) {
  const child = spawn('winemine.exe', { stdio: 'ignore' });
  t.teardown(() => child.kill() && once(child, 'exit'));
  return (await host.windows.waitFor({ pid: child.pid, title: 'WineMine' }, { timeoutMs: 30_000 })).hwnd;
}

const pictures = {};
await t.test('pictures are taken of one game', async (t) => {
  const window = await startGame(t);
  const square = rect(5, 33, 20, 48);
  await host.locate(window, { rect: rect(12, 40), color: 0x008000 }).waitFor();
  const take = (rect) => host.screen.capture({ window, rect });
  Object.assign(pictures, { square: await take(square), face: await take(rect(67, 7, 86, 26)) });
  await host.locate(window, { rect: square }).click(RIGHT);
  await until('the flag', async () => findPicture((pictures.flag = await take(square)), pictures.square).length === 0);
  t.equal((await host.locate(window, { picture: pictures.square }).all()).length, 80);
});

for (const options of [...PLUGINS, { plugin: dll('warp') }]) {
  t.test(`${options.plugin}: another is played by them alone`, async (t) => {
    const [hwnd, player] = [await startGame(t), await openHost({ seed: t.name, ...options })];
    t.teardown(() => player.close());
    const locate = (name, nth) => player.locate(hwnd, { picture: pictures[name], nth });
    await locate('square', 40).click(RIGHT);
    t.strictSame(await locate('flag').waitFor(), { hwnd, rect: rect(69, 97, 84, 112) });
    await t.rejects(locate('square').click({ timeoutMs: 0 }), { code: 'AMBIGUOUS', message: /80 time/ });
    await locate('face').click();
    await locate('flag').waitFor({ state: 'gone' });
    t.ok(await locate('square', 80).waitFor(), 'a new game has all 81 squares');
  });
}
