import { openHost } from 'mousewright';
import { startGnome, startKwin } from '../lab/desktops13.js';
import { startMutter } from '../lab/mutter.js';
import { until } from '../lab/tools.js';
import { startToolkit } from './witness.js';

export const COMPOSITOR = process.env.MOUSEWRIGHT_TEST_COMPOSITOR ?? 'mutter';
const STARTERS = { mutter: startMutter, gnome: startGnome, kwin: startKwin };

/** Starts the suite's compositor, with a native witness that fills each monitor, and a user who answers the portal. */
export async function startPortalLab(t, { monitors = ['1280x720', '800x600'], ...options } = {}) {
  const lab = await STARTERS[COMPOSITOR]({ monitors, ...options });
  Object.assign(process.env, lab.env);
  const [user, witness] = [startToolkit('consent', lab.env), startToolkit('witness-gtk', lab.env)];
  t.teardown(() => Promise.all([user.stop(), witness.stop()]).then(lab.stop));

  const windows = [];
  async function showWindows() {
    for (const number of windows.splice(0)) await witness.call('close', number);
    for (const monitor of [...monitors.keys()].reverse()) {
      windows[monitor] = await witness.call('open', { title: 'Witness', width: 400, height: 300, monitor });
      await until('the window', () => witness.call('isDrawn', windows[monitor]));
    }
  }
  await showWindows();

  /** Answers the dialog that `opening` brings up. */
  async function answered(opening, button = 'Share', interaction = true) {
    opening.catch(() => {});
    await until('the dialog', () => user.call('isAsking'), 60_000);
    await user.call('choose', button, interaction);
    return opening.finally(() => until('the dialog to close', async () => !(await user.call('isAsking'))));
  }

  /** Opens a host that has to ask for consent. */
  async function open(t, options) {
    const host = await answered(openHost({ backend: 'portal', rememberConsent: false, seed: t.name, ...options }));
    t.teardown(() => host.close());
    witness.log.length = 0;
    return host;
  }

  /** Returns and forgets the events of these types, once the first type has come `count` times. */
  async function take(count, ...types) {
    const events = (wanted) => witness.log.filter(({ type }) => wanted.includes(type));
    await until(`${count} × ${types[0]}`, () => events([types[0]]).length >= count).catch(() => {});
    await witness.call('sync');
    const taken = events(types);
    witness.log.length = 0;
    return taken;
  }

  return {
    lab,
    user,
    witness,
    windows,
    showWindows,
    answered,
    open,
    take,
    typed: async (length) => (await take(length, 'text')).map(({ text }) => text).join(''),
    brief: ({ type, number, button, x, y }) => [type, windows.indexOf(number), button, x, y],
  };
}
