import { parseCombo } from '../desktop/key-names.js';
import type { HeadlessDesktop } from '../desktop/headless.js';
import { leaveSignalsToCaller } from '../engine/threads/exit-guard.js';
import { MousewrightError } from '../errors.js';
import { openHost } from '../host/open.js';
import type { Host } from '../host/types.js';
import { startHeadlessDesktop } from '../testing/headless/index.js';
import { usageError, type Args, type Subcommand } from './shared/command.js';
import { COMPOSITOR_FLAG, headlessOptions } from './shared/headless-flags.js';
import { DESKTOP_FLAGS, hostOptions, PLUGIN_FLAGS, REPORT_FLAGS } from './shared/host-flags.js';
import { printError } from './shared/output.js';
import { untilStopped } from './shared/stopping.js';
import { readVersion } from './shared/version.js';

/** Models read a picture of this size without scaling it down. */
const HEADLESS_SIZE = { width: 1280, height: 880 };

function checkFlags(args: Args): void {
  const other = args.has('headless') && ['window', 'panic-key', ...Object.keys(DESKTOP_FLAGS)].find(args.has);
  if (other) throw usageError(`--headless starts a desktop of its own, with no window. Leave --${other} out.`);
  const stray = !args.has('headless') && ['size', 'compositor'].find(args.has);
  if (stray) throw usageError(`--${stray} is for --headless.`);
  if (args.has('json')) throw usageError('The server speaks its own protocol. Leave --json out.');
  const empty = ['allow', 'window'].find((flag) => args.all(flag).some((value) => value.trim() === ''));
  if (empty) throw usageError(`--${empty} is empty.`);
}

async function openRealHost(args: Args, panicKey: string | undefined): Promise<Host> {
  return openHost({ ...hostOptions(args), panicKey }).catch((error: MousewrightError) => {
    if (error.code !== 'UNSUPPORTED' || panicKey === undefined) throw error;
    const advice =
      'The user can start the server with --headless, or with "--panic-key none" if the desktop cannot listen for one.';
    throw new MousewrightError(error.code, `${error.message} ${advice}`);
  });
}

export const mcp: Subcommand = {
  summary: 'Serve snapshots and checked input to an agent, by the Model Context Protocol over stdio',
  flags: {
    allow: { value: 'COMMAND', repeats: true, help: 'a program that the agent may launch and work in' },
    window: { value: 'TITLE', repeats: true, help: 'an open window that the agent may work in' },
    headless: { help: 'use a private desktop' },
    size: {
      value: 'W,H',
      help: `the private desktop's size (default: ${HEADLESS_SIZE.width},${HEADLESS_SIZE.height})`,
    },
    ...COMPOSITOR_FLAG,
    'panic-key': { value: 'KEYS', help: "stops the agent on a real desktop, or 'none' (default: Pause)" },
    ...PLUGIN_FLAGS,
    ...REPORT_FLAGS,
    ...DESKTOP_FLAGS,
  },
  async run(args) {
    checkFlags(args);
    const given = args.text('panic-key') ?? 'Pause';
    const panicKey = given === 'none' ? undefined : (parseCombo(given), given);
    const ofDesktop = { size: HEADLESS_SIZE, ...headlessOptions(args) };
    const options = hostOptions(args);
    const permissions = { commands: args.all('allow'), titles: args.all('window') };
    const [{ serveMcp }, { HOW_TO_ALLOW }] = await Promise.all([
      import('../tools/mcp/server.js'),
      import('../tools/mcp/allowed.js'),
    ]);
    if (!args.has('allow') && !args.has('window')) printError([HOW_TO_ALLOW]);

    let desktop: HeadlessDesktop | undefined;
    async function open(): Promise<Host> {
      if (!args.has('headless')) return openRealHost(args, panicKey);
      desktop ??= await startHeadlessDesktop(ofDesktop);
      return openHost({ ...options, desktop });
    }
    const server = serveMcp({ permissions, version: readVersion(), openHost: open });
    await leaveSignalsToCaller(untilStopped(server.gone));
    await server.close();
    await desktop?.close();
    return { lines: [], data: null };
  },
};
