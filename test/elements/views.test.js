// Lists, trees and tables that act on a single click.
import t from 'tap';
import { ACCESSIBLE, openToolkit } from '../support/toolkit.js';

for (const toolkit of ['gtk 3', 'qt 5', 'qt 6'])
  t.test(`${toolkit}: focus fires no item`, async (t) => {
    const [name, version] = toolkit.split(' ');
    const options = { title: 'Views', args: [version], env: ACCESSIBLE };
    const { host, hwnd, program, clicked } = await openToolkit(t, `views-${name}`, options);
    for (const item of ['Item 2', 'Item 30', 'Kiwi', 'Left 3', 'Right 25', 'Left 0']) {
      await host.locate(hwnd, { name: item }).focus({ timeoutMs: 30_000 });
      t.strictSame([await program.call('current'), await clicked(0)], [item, []]);
    }
  });
