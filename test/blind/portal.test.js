import fs from 'node:fs';
import path from 'node:path';
import { MouseButton, keyCode, openHost } from 'mousewright';
import t from 'tap';
import { onlyWithAll } from '../support/all.js';
import { PLUGINS, rect } from '../support/desk.js';
import { exactly } from '../support/exactly.js';
import { COMPOSITOR, startPortalLab } from '../support/portal.js';
import { mousewrightJson, startProgram, tempFolder } from '../support/programs.js';
import { CODES } from '../witness/keysyms.js';

const { answered, open, take, typed, brief } = await startPortalLab(t);
const SECOND = COMPOSITOR === 'kwin' ? rect(1280, 0, 2559, 719) : rect(1280, 0, 2079, 599);

for (const options of PLUGINS) {
  t.test(
    `${options.plugin}: the first key and the first click land, and each pixel of both monitors`,
    onlyWithAll(options.plugin === 'reference'),
    async (t) => {
      const host = await open(t, options);
      t.throws(() => host.mouse.position(), { code: 'UNSUPPORTED' });
      await t.rejects(host.mouse.moveBy({ x: 1, y: 1 }), { code: 'UNSUPPORTED', pressed: false });
      await host.keyboard.type('a');
      t.equal(await typed(1), 'a');
      t.strictSame(
        host.screen.monitors().map((monitor) => monitor.rect),
        [rect(0, 0, 1279, 719), SECOND],
      );
      for (const [monitor, x, y, button] of [
        [1, 0, 0, 0],
        [1, 799, 599, 1],
        [0, 1200, 5, 0],
        [1, 100, 5, 0],
        [0, 1270, 8, 0],
        [0, 1279, 719, 2],
        [0, 333, 77, 3],
        [0, 1, 1, 4],
      ]) {
        await host.mouse.click(button, { at: { x: monitor * 1280 + x, y } });
        t.strictSame(
          (await take(1, 'up', 'down')).map(brief),
          ['down', 'up'].map((type) => [type, monitor, button, x, y]),
        );
      }
      await host.mouse.drag({ x: 20, y: 30 }, { x: 600, y: 400 });
      const events = await take(1, 'up', 'down', 'move');
      const held = events.slice(
        events.findIndex(({ type }) => type === 'down'),
        events.findIndex(({ type }) => type === 'up') + 1,
      );
      t.strictSame([held[0], held.at(-1)].map(brief), [
        ['down', 0, 0, 20, 30],
        ['up', 0, 0, 600, 400],
      ]);
      t.ok(held.length > 2, 'with moves between');
      t.strictSame(host.mouse.position(), { x: 600, y: 400 });
    },
  );
}

t.test('keys, text, the wheel, and what is refused', async (t) => {
  const report = path.join(tempFolder(t), 'run.html');
  const host = await open(t, { report });
  exactly(t, host.capabilities, { desktop: 'portal', windows: false, listening: false });
  await host.mouse.click(MouseButton.Left, { at: { x: 50, y: 60 }, clicks: 2 });
  exactly(t, await take(2, 'down'), [{ double: false }, { double: true }]);
  await host.mouse.scroll({ y: 1 });
  await host.mouse.scroll({ x: -1 });
  t.strictSame(
    (await take(2, 'wheel')).map(({ notches }) => [notches.x, notches.y].map(Math.sign)),
    [
      [0, 1],
      [-1, 0],
    ],
  );
  const ascii = Array.from({ length: 95 }, (_, i) => String.fromCharCode(32 + i)).join('');
  await host.keyboard.type(`${ascii}\t\n`.repeat(5));
  t.equal(await typed(485), `${ascii}\t\n`.repeat(5));
  await t.rejects(host.keyboard.type(`${'x'.repeat(200)}日`), {
    code: 'UNSUPPORTED',
    message: /U\+65E5/,
    pressed: false,
  });
  await host.keyboard.press('Ctrl+Shift+T');
  t.strictSame(
    (await take(3, 'keydown')).map(({ keysym }) => CODES.get(keysym)),
    ['LeftCtrl', 'LeftShift', 'T'].map(keyCode),
    'and nothing of the refused text',
  );

  for (const call of [
    async () => host.windows.list(),
    () => host.MouseClick(5, rect(1, 1), MouseButton.Left, 1),
    () => host.locate(5, { name: 'OK' }).click(),
    () => host.screen.capture(),
    () => host.clipboard.read(),
    () => host.listen(() => {}),
  ])
    await t.rejects(call(), { code: 'UNSUPPORTED' });
  await host.mouse.down();
  await host.keyboard.down('Shift');
  t.strictSame([host.mouse.isDown(), host.keyboard.modifiers()], [true, ['Shift']]);
  await host.close();
  exactly(t, (await take(1, 'up', 'keyup')).slice(-2), [{ type: 'keyup', keysym: 0xffe1 }, { type: 'up' }]);
  t.match(fs.readFileSync(report, 'utf8'), /keyboard\.press/);
});

t.test('text keeps its case after Caps Lock', async (t) => {
  const host = await open(t);
  for (let round = 0; round < 2; round++) {
    await host.keyboard.press('CapsLock');
    await host.keyboard.type('aB1!');
    t.equal(await typed(4), 'aB1!');
  }
});

t.test('a killed process leaves no button down', async (t) => {
  const program = startProgram(
    t,
    `import { openHost } from 'mousewright';
     await (await openHost({ backend: 'portal', rememberConsent: false })).mouse.down(0, { at: { x: 9, y: 9 } });
     setInterval(() => {}, 1000);`,
  );
  await answered(take(1, 'down'));
  program.child.kill('SIGKILL');
  await program.ended;
  // KWin frees the button without telling the window, so only the next click shows it.
  if (COMPOSITOR === 'kwin') await (await open(t)).mouse.click(MouseButton.Left, { at: { x: 20, y: 20 } });
  exactly(t, await take(1, 'up'), [{ button: 0 }]);
});

t.test('the command line, and consent that is not given', onlyWithAll(), async (t) => {
  exactly(t, await answered(mousewrightJson(['type', 'Hi', '--backend', 'portal', '--ask-consent'])), { exitCode: 0 });
  t.equal(await typed(2), 'Hi');
  exactly(t, await mousewrightJson(['doctor'], { env: { ...process.env, DISPLAY: '' } }), {
    error: { code: 'NO_DESKTOP', message: /'portal' should work here/ },
  });
  const opening = (options) => openHost({ backend: 'portal', rememberConsent: false, ...options });
  await t.rejects(answered(opening(), 'Cancel'), { code: 'INPUT_BLOCKED', message: /refused/ });
  // The newer dialogs cannot be confirmed without remote interaction.
  if (COMPOSITOR === 'mutter')
    await t.rejects(answered(opening(), 'Share', false), { code: 'INPUT_BLOCKED', message: /remote interaction/ });
  await t.rejects(opening({ timeoutMs: 300 }), { code: 'INPUT_BLOCKED', message: /no answer in 300 ms/ });
});
