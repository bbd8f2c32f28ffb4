import { randomBytes } from 'node:crypto';
import { headlessAddresses } from '../desktop/headless.js';
import { parseCombo } from '../desktop/key-names.js';
import type { BackendOptions, Desktop } from '../desktop/ports/index.js';
import { BACKEND_NAMES, findDesktop, openDesktop } from '../desktop/registry.js';
import { portsOf } from '../desktop/simulated/index.js';
import type { SimulatedDesktop } from '../desktop/simulated/types.js';
import { EngineLink } from '../engine/threads/link.js';
import { MousewrightError } from '../errors.js';
import { createRandom } from '../random.js';
import {
  checkChoice,
  checkFlag,
  checkNumber,
  checkObject,
  checkOptions,
  checkSeed,
  checkSize,
  checkString,
  invalid,
  MAX_WAIT_MS,
} from '../validate.js';
import type { HostContext } from './action.js';
import { createHost } from './host.js';
import { loadPlugin } from './plugins/load-plugin.js';
import type { Motion } from './plugins/motion.js';
import { readReportOptions, Reporter, reportFailedOpening } from './report/reporter.js';
import type { Host, HostOptions } from './types.js';

const OPTIONS = [
  'plugin',
  'pluginOptions',
  'seed',
  'desktop',
  'backend',
  'display',
  'screenSize',
  'rememberConsent',
  'timeoutMs',
  'defaultTimeoutMs',
  'interruptible',
  'panicKey',
  'report',
] as const;

type DesktopOptions = Pick<
  HostOptions,
  'desktop' | 'backend' | 'display' | 'screenSize' | 'rememberConsent' | 'timeoutMs'
>;

/** Checks what is said of a real desktop. */
export function readBackendOptions({
  backend,
  display,
  screenSize,
  rememberConsent,
  timeoutMs,
}: DesktopOptions): BackendOptions {
  if (backend !== undefined) checkChoice('backend', backend, BACKEND_NAMES);
  if (display !== undefined) checkString('display', display);
  if (display !== undefined && (backend === 'portal' || backend === 'uinput'))
    throw invalid('display', display, `left out: the backend '${backend}' has none`);
  if (screenSize !== undefined && backend !== 'uinput')
    throw invalid('screenSize', screenSize, "left out: only the backend 'uinput' has to be told it");
  return {
    backend,
    display,
    screenSize: screenSize === undefined ? undefined : checkSize('screenSize', screenSize),
    rememberConsent: checkFlag('rememberConsent', rememberConsent, true),
    timeoutMs,
  };
}

export async function desktopFor(options: DesktopOptions): Promise<Desktop> {
  if (options.desktop === undefined) return openDesktop(findDesktop(readBackendOptions(options)));
  const other = (['backend', 'display', 'screenSize'] as const).find((name) => options[name] !== undefined);
  if (other)
    throw new MousewrightError('INVALID_ARGUMENT', `The options desktop and ${other} exclude each other. Give one.`);
  const address = headlessAddresses.get(options.desktop);
  return address ? openDesktop(address) : portsOf(options.desktop as SimulatedDesktop);
}

/** Ways for the plugin check and the tests to stand between a host and its parts. */
export interface Wrapping {
  motion?(motion: Motion): Motion;
  desktop?(desktop: Desktop): Desktop;
}

const contexts = new WeakMap<Host, HostContext>();

/** Gives the recorder, the editor and the CLI the engine's queries. This function is not public. */
export const contextOf = (host: Host): HostContext => contexts.get(host)!;

export async function openWrappedHost(options: HostOptions, wrap: Wrapping): Promise<Host> {
  checkOptions('options', options, [...OPTIONS]);
  const seed = checkSeed(options.seed ?? randomBytes(6).toString('hex'));
  const pluginOptions = Object.freeze({ ...checkObject('pluginOptions', options.pluginOptions ?? {}) });
  const timeoutMs = checkNumber('timeoutMs', options.timeoutMs ?? 30_000, 1, MAX_WAIT_MS);
  const { defaultTimeoutMs } = options;
  if (defaultTimeoutMs !== undefined) checkNumber('defaultTimeoutMs', defaultTimeoutMs, 0, MAX_WAIT_MS);
  const interruptible = checkFlag('interruptible', options.interruptible, true);
  const panicKey = options.panicKey === undefined ? null : parseCombo(options.panicKey);
  const report = options.report === undefined ? null : readReportOptions(options.report);

  const opened = await desktopFor(options);
  const desktop = wrap.desktop?.(opened) ?? opened;
  const engine = new EngineLink(desktop, timeoutMs);
  const context: HostContext = {
    desktop,
    engine,
    random: createRandom(seed),
    timeoutMs,
    defaultTimeoutMs,
    interruptible,
  };
  let motion: Motion | undefined;
  try {
    await engine.ready;
    const loaded = await loadPlugin(options.plugin ?? 'reference', pluginOptions, context);
    motion = wrap.motion?.(loaded) ?? loaded;
    if (report) context.observer = new Reporter(context, report, { plugin: motion.name, seed });
  } catch (error) {
    await Promise.all([engine.close(), motion?.close()]);
    desktop.close();
    throw error;
  }
  const host = await createHost(context, motion, { seed, panicKey });
  contexts.set(host, context);
  context.observer?.trace(host, '');
  return host;
}

/** Opens the real desktop, or the simulated one that is given, and loads the plugin. */
export function openHost(options: HostOptions = {}): Promise<Host> {
  return openWrappedHost(options, {}).catch((error) => {
    reportFailedOpening(options?.report, error);
    throw error;
  });
}
