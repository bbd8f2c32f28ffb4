import t from 'tap';
import { root, run } from '../lab/tools.js';
import { desktopName, openDesk } from '../support/desk.js';
import { exactly } from '../support/exactly.js';

const node = (...args) => run(process.execPath, args, { cwd: root });

if (desktopName === 'simulated') {
  t.test("the example's seeded test passes, and its plugin passes the check", async (t) => {
    exactly(t, await node('examples/bot/bot.test.js'), { code: 0, stdout: /pass 4/ });
    exactly(t, await node('dist/src/cli/main.js', 'check', 'examples/bot/arc.js'), { code: 0 });
  });
} else {
  const runs = process.env.MOUSEWRIGHT_TEST_ALL === '1' ? { reference: 50, human: 50 } : { 'examples/bot/arc.js': 2 };
  for (const [plugin, turns] of Object.entries(runs)) {
    t.test(`the example's bot serves four tables with ${plugin}`, async (t) => {
      t.setTimeout(700_000);
      // The first window under Wine starts its desktop process, which would keep the example's pipes open.
      await (await openDesk(t)).window({ x: 900 });
      const result = await node('examples/bot/run.js', '--plugin', plugin, '--turns', String(turns));
      exactly(t, result, { code: 0, stdout: new RegExp(`^${4 * turns} decisions, each confirmed`), stderr: '' });
    });
  }
}
