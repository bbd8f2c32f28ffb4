// What lies out of view in something other than a pane with scroll bars.
import t from 'tap';
import { PLUGINS } from '../support/desk.js';
import { ACCESSIBLE, openToolkit } from '../support/toolkit.js';

function open(t, toolkit, content, options) {
  const [name, version] = toolkit.split(' ');
  return openToolkit(t, `scrolling-${name}`, {
    title: 'Scrolling',
    args: [version, content],
    env: ACCESSIBLE,
    ...options,
  });
}

for (const options of PLUGINS) {
  for (const toolkit of ['gtk 3', 'gtk 4', 'qt 5', 'qt 6'])
    t.test(`${toolkit}, ${options.plugin}: tabs beyond the arrows`, async (t) => {
      const { host, hwnd, program, clicked } = await open(t, toolkit, 'tabs', options);
      for (const index of [4, 11, 1]) {
        await host.locate(hwnd, { role: 'tab', name: `Tab ${index}` }).click();
        await clicked(0);
        t.equal(await program.call('current'), index);
      }
    });

  for (const toolkit of ['qt 5', 'qt 6'])
    t.test(`${toolkit}, ${options.plugin}: a table that is itself the window`, async (t) => {
      const { host, hwnd, clicked } = await open(t, toolkit, 'table', options);
      for (const name of ['Cell 80', 'Cell 2']) {
        await host.locate(hwnd, { role: 'cell', name }).click();
        t.strictSame(await clicked(1), [name]);
      }
    });
}
