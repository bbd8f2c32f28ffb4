import t from 'tap';
import { until } from '../lab/tools.js';
import { exactly } from '../support/exactly.js';
import { setUp } from '../support/x11-desk.js';

const [CTRL, F8, F9] = [37, 74, 75];

t.test('two keyboards', async (t) => {
  const { host, witness, tool, wait } = await setUp(t);
  const events = [];
  await host.listen((event) => events.push(event));
  await tool('xinput', 'create-master', 'Second');
  const keyboards = host.devices().filter(({ kind }) => kind === 'keyboard');
  t.strictSame(
    keyboards.map(({ name }) => name),
    ['Virtual core XTEST keyboard', 'Xvfb keyboard', 'Second XTEST keyboard'],
  );
  const [ours, first, second] = keyboards.map(({ id, name }) => ({ id, name }));
  t.equal(second.id, Number(await tool('xinput', 'list', '--id-only', second.name)));

  const fired = [];
  await host.hotkey('F8', () => fired.push('first'), { device: keyboards[1] });
  await host.hotkey('F8', () => fired.push('second'), { device: second.name });
  await host.hotkey('Ctrl+F9', () => fired.push('chord'), { device: second.id });
  await t.rejects(
    host.hotkey('F8', () => {}, { device: 'Third' }),
    { code: 'INVALID_ARGUMENT', message: /'Xvfb keyboard'/ },
  );
  const key = ({ id }, keycode, down) => witness.call('deviceKey', id, keycode, down);
  const tap = (device, keycode) => key(device, keycode, true).then(() => key(device, keycode, false));
  for (const device of [second, first, second]) await tap(device, F8);
  for (const holder of [first, second]) {
    await key(holder, CTRL, true);
    await tap(second, F9);
    await key(holder, CTRL, false);
  }
  await host.mouse.click(0, { at: { x: 150, y: 150 } });
  await host.keyboard.press('A');
  await until('the last key', () => events.some(({ key, down }) => key === 'A' && !down));

  t.strictSame(fired, ['second', 'first', 'second', 'chord']);
  exactly(
    t,
    events.filter(({ down }) => down).map(({ device }) => device),
    [second, first, second, first, second, second, second, { name: 'Virtual core XTEST pointer' }, ours],
  );
  t.equal((await wait('up')).length, 1, 'and the window still gets its input');
});
