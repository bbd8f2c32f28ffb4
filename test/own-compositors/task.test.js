// One task as a user's own CI would run it.
import fs from 'node:fs';
import path from 'node:path';
import { expect, launchHeadless } from 'mousewright/testing';
import t from 'tap';
import { root, until } from '../lab/tools.js';
import { all } from '../support/all.js';
import { exactly } from '../support/exactly.js';
import { tempFolder } from '../support/programs.js';

const compositor = process.env.MOUSEWRIGHT_TEST_COMPOSITOR;

for (const GDK_BACKEND of all ? ['wayland', 'x11'] : ['wayland'])
  t.test(`a form on ${compositor}, as a client of ${GDK_BACKEND}`, async (t) => {
    const file = path.join(tempFolder(t), 'state.json');
    const args = ['-B', path.join(root, 'test/programs/orders-gtk.py'), '3', file];
    const app = await launchHeadless('/usr/bin/python3', {
      args,
      compositor,
      ...(GDK_BACKEND === 'x11' && { env: { GDK_BACKEND } }),
    });
    t.teardown(() => app.close());
    t.equal(app.hwnd >= 0x40000000, GDK_BACKEND === 'wayland', 'the kind of window');
    await app.locate({ name: 'Customer' }).fill('Åsa 東');
    await app.locate({ name: 'Size' }).selectOption('Large');
    await app.locate({ name: 'Gift' }).check();
    await app.locate({ role: 'button', name: 'Order' }).click();
    await expect(app.locate({ name: 'Gift' })).toBeChecked();
    const state = () => JSON.parse(fs.readFileSync(file, 'utf8'));
    await until('the order', () => state().fired.length > 0);
    exactly(t, state(), { Customer: 'Åsa 東', Size: 'Large', Gift: true, fired: ['Order'] });
  });
