import { randomBytes } from 'node:crypto';
import { MouseButton } from '../contract.js';
import type { Desktop } from '../desktop/desktop.js';
import { parseCombo } from '../desktop/key-names.js';
import { findDesktop, openDesktop, primeDesktop } from '../desktop/open.js';
import { createSimulatedDesktop, seamOf } from '../desktop/simulated/index.js';
import { MousewrightError } from '../errors.js';
import { Player } from '../input/player.js';
import { createRandom } from '../random.js';
import { MAX_WAIT_MS, checkFlag, checkNumber, checkObject, checkOptions, checkSeed, checkString } from '../validate.js';
import type { Stage } from './action.js';
import { createHost } from './host.js';
import { loadPlugin } from './plugins/load-plugin.js';
import type { Motion } from './plugins/motion.js';
import type { Host, HostOptions } from './types.js';

export async function desktopFor({ desktop, display }: Pick<HostOptions, 'desktop' | 'display'>): Promise<Desktop> {
  if (desktop === undefined)
    return openDesktop(findDesktop(display === undefined ? undefined : checkString('display', display)));
  if (display !== undefined)
    throw new MousewrightError('INVALID_ARGUMENT', 'The options desktop and display exclude each other. Give one.');
  return seamOf(desktop);
}

let rehearsal: Promise<void> | null = null;

/** Code is slow the first time that it runs. A move and a click in virtual time keep that out of the first real ones. */
async function rehearse(): Promise<void> {
  const desktop = createSimulatedDesktop();
  const { hwnd } = desktop.addWindow();
  const host = await openHost({ plugin: 'human', desktop, seed: 0 });
  await host.mouse.moveTo({ x: 900, y: 700 });
  await host.MouseClick(hwnd, { left: 10, top: 10, right: 40, bottom: 40 }, MouseButton.Left, 1);
  await host.close();
}

/** Does now what is slow the first time, so that the first move does not stall the event loop. */
async function warmUp({ desktop, player }: Stage): Promise<void> {
  await Promise.all([player.warmUp(), (rehearsal ??= rehearse())]);
  primeDesktop(desktop);
  if (desktop.locks.tryAcquire('gate')) desktop.locks.release('gate');
}

/** `openHost`, with a way for the plugin check to stand between the host and its plugin. */
export async function openWrappedHost(options: HostOptions, wrap: (motion: Motion) => Motion): Promise<Host> {
  checkOptions('options', options, [
    'plugin',
    'pluginOptions',
    'seed',
    'desktop',
    'display',
    'timeoutMs',
    'interruptible',
    'panicKey',
  ]);
  const seed = checkSeed(options.seed ?? randomBytes(6).toString('hex'));
  const pluginOptions = Object.freeze({ ...checkObject('pluginOptions', options.pluginOptions ?? {}) });
  const timeoutMs = checkNumber('timeoutMs', options.timeoutMs ?? 30_000, 1, MAX_WAIT_MS);
  const interruptible = checkFlag('interruptible', options.interruptible, true);
  const panicKey = options.panicKey === undefined ? null : parseCombo(options.panicKey);

  const desktop = await desktopFor(options);
  const stage: Stage = { desktop, player: new Player(desktop), random: createRandom(seed), timeoutMs, interruptible };
  let motion: Motion;
  try {
    motion = wrap(await loadPlugin(options.plugin ?? 'reference', pluginOptions, stage));
    if (motion.planPath && desktop.address) await warmUp(stage);
  } catch (error) {
    await stage.player.close();
    desktop.close();
    throw error;
  }
  return createHost(stage, motion, { seed, panicKey });
}

/** Opens the real desktop, or the simulated one that is given, and loads the plugin. */
export function openHost(options: HostOptions = {}): Promise<Host> {
  return openWrappedHost(options, (motion) => motion);
}
