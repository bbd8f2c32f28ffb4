import fs from 'node:fs';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { openHost } from 'mousewright';
import { root, until } from '../lab/tools.js';
import { openBrowser } from './browser.js';
import { tempFolder } from './programs.js';
import { ACCESSIBLE } from './toolkit.js';

/** Opens the order form of a toolkit such as `'gtk 4'`, or of a browser. `state` reads it without the product. */
export async function openOrders(t, toolkit, options, env) {
  if (!process.env.MOUSEWRIGHT_TEST_MANAGER) throw new Error('Only the test runner has a display for this.');
  const host = await openHost({ seed: t.name, ...options });
  t.teardown(() => host.close());
  const [name, version] = toolkit.split(' ');
  let app, state;
  if (version) {
    const file = path.join(tempFolder(t), 'state.json');
    const args = ['-B', path.join(root, `test/programs/orders-${name}.py`), version, file];
    app = await host.launch('/usr/bin/python3', { args, env: { GSK_RENDERER: 'cairo', ...env } });
    state = () => fs.existsSync(file) && JSON.parse(fs.readFileSync(file, 'utf8'));
  } else {
    const page = fs.readFileSync(path.join(root, 'test/programs/orders.html'), 'utf8');
    const { hwnd, evaluate } = await openBrowser(t, name, page, { host, env: { ...process.env, ...ACCESSIBLE } });
    app = { hwnd, locate: (query) => host.locate(hwnd, query) };
    state = () => evaluate('state()');
  }
  /** The form's state once it has these fields, or else its last. */
  async function settled(fields) {
    const narrowed = async () => Object.fromEntries(Object.entries(await state()).filter(([key]) => key in fields));
    const holds = async () => isDeepStrictEqual(await narrowed(), fields);
    await until('the form', holds).catch(() => {});
    return narrowed();
  }
  return {
    host,
    app,
    field: (name, role) => app.locate({ name, role }),
    assertState: async (t, fields) => t.strictSame(await settled(fields), fields),
  };
}
