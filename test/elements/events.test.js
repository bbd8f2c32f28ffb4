// A program's events end a wait.
import t from 'tap';
import { openX11Desktop } from '../../dist/src/desktop/x11/index.js';
import { until } from '../lab/tools.js';
import { ACCESSIBLE, openToolkit } from '../support/toolkit.js';

for (const toolkit of ['gtk', 'qt'])
  t.test(toolkit, async (t) => {
    const { host, hwnd, program } = await openToolkit(t, `form-${toolkit}`, {
      title: 'Form',
      args: ['1'],
      env: ACCESSIBLE,
    });
    await host.locate(hwnd, { name: 'Send' }).waitFor();
    const { elements, close } = openX11Desktop(process.env.DISPLAY);
    t.teardown(close);
    const search = () => elements.treeOf(hwnd, 10_000).find({ wanted: () => true });
    await until('the program to be quiet', () => search() && !elements.waitForChange(hwnd, 200));
    await program.call('show', false);
    t.equal(elements.waitForChange(hwnd, 20_000), true, 'an event that came before the wait counts');
    await until('the next tree to use it up', () => search() && !elements.waitForChange(hwnd, 200));
  });
