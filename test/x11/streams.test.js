import t from 'tap';
import { until } from '../lab/tools.js';
import { rect } from '../support/desk.js';
import { startProgram } from '../support/programs.js';
import { setUp } from '../support/x11-desk.js';

t.test('a stream of moves lets the event loop in, and stops at an abort', async (t) => {
  const { host, wait } = await setUp(t);
  const controller = new AbortController();
  void wait('move', 100).then(() => controller.abort());
  const stream = async () => {
    for (let i = 0; ; i++) await host.mouse.moveTo({ x: 110 + (i % 300), y: 350 }, { signal: controller.signal });
  };
  await t.rejects(stream(), { code: 'ABORTED' });
});

t.test("a stream of moves loses none, and stays out of another host's drags", async (t) => {
  const { server, host, hwnd, witness, received, wait } = await setUp(t);
  const source = `
    import { openHost } from 'mousewright';
    const host = await openHost();
    let [count, more] = [0, true];
    process.stdin.once('end', () => (more = false)).resume();
    for (; more; count++) await host.mouse.moveTo({ x: 110 + (count % 300), y: 350 });
    console.log(count);`;
  const program = startProgram(t, source, { env: server.env });
  for (let i = 0; i < 5; i++) {
    await wait('move', received('move').length + 500);
    await host.MouseClickDrag(hwnd, rect(10, 20, 390, 20));
  }
  program.child.stdin.end();
  const count = Number(await until('its count', () => program.output));
  await witness.call('sync');
  const trace = witness.log.map(({ type, y }) => (type !== 'move' ? `<${type}>` : y === 250 ? 's' : '')).join('');
  t.equal(trace.match(/<down><up>/g).length, 5);
  t.equal(trace.match(/s/g).length, count);
});
