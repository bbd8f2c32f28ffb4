import t from 'tap';
import { onlyWithAll } from '../support/all.js';
import { desktopName, openDesk } from '../support/desk.js';
import { exactly } from '../support/exactly.js';
import { mousewright, mousewrightJson } from '../support/programs.js';

t.test('the self-test passes in its own window, touches no other, and puts focus and cursor back', async (t) => {
  const desk = await openDesk(t);
  const bystander = await desk.window();
  // A Wine that has just started can put the cursor where X has it.
  await (await desk.host()).mouse.moveTo(desk.at(700, 500));
  const before = await desk.state();
  const report = await mousewrightJson(['doctor', '--self-test']);
  t.strictSame(
    report.checks.map(({ check, passed, detail }) => (passed ? check : detail)),
    ['click', 'keys', 'capture', 'names'],
  );
  exactly(t, report, { exitCode: 0, version: /^\d+\.\d+/, desktop: desktopName });
  if (desktopName === 'x11') t.match(report.details, /window manager/);
  t.strictSame(await desk.state(), before);
  t.strictSame(bystander.events('down', 'up', 'keydown'), []);
});

t.test(
  'a check that fails says why, and the others still run',
  desktopName === 'x11' ? onlyWithAll() : { skip: 'it needs X11' },
  async (t) => {
    const desk = await openDesk(t);
    await desk.outsider.button(0, true);
    const result = await mousewright(['doctor', '--self-test']);
    await desk.outsider.button(0, false);
    exactly(t, result, { code: 1, stdout: /bug report.*click +FAILED +[A-Z_]+: .*capture +ok/s });
  },
);
