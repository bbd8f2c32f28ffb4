import type { Hwnd } from '../../contract.js';
import { formatHwnd, unlistedHint } from '../../desktop/ports/index.js';
import { messageOf, MousewrightError } from '../../errors.js';
import { formatPoint } from '../../geometry.js';
import type { WindowOption } from '../../host/input/channel.js';
import { openHost, contextOf } from '../../host/open.js';
import type { ActionEvent, Host, HostOptions } from '../../host/types.js';
import type { WindowQuery } from '../../host/windows/window-query.js';
import { checkHwnd, show } from '../../validate.js';
import { jsonFlag, numberFlag, numbers, usageError, type Args, type Flags, type Report } from './command.js';

export const DESKTOP_FLAGS: Flags = {
  backend: { value: 'NAME', help: "win32, x11, sway, kwin, gnome, portal or uinput (default: the session's)" },
  display: { value: 'NAME', help: 'the X11 display (default: DISPLAY)' },
  'screen-size': { value: 'W,H', help: 'the size of the screen, for uinput' },
  'ask-consent': { help: 'for portal, kwin and gnome: ask for consent, and do not remember it' },
};
export const SEED_FLAG: Flags = { seed: { value: 'TEXT', help: 'make the run repeatable' } };
export const PLUGIN_OPTIONS_FLAG: Flags = { 'plugin-options': { value: 'JSON', help: 'options for the plugin' } };

export const REPORT_FLAGS: Flags = {
  report: { value: 'FILE', help: 'write an HTML page that shows what was done' },
  'report-text': { help: 'list what was typed in it too' },
};

export const PLUGIN_FLAGS: Flags = {
  plugin: { value: 'NAME', help: 'reference (default), human, a path or a package' },
  ...PLUGIN_OPTIONS_FLAG,
  ...SEED_FLAG,
};

export const QUERY_FLAGS: Flags = {
  title: { value: 'TEXT', help: 'a window whose title contains this' },
  'class-name': { value: 'NAME', help: 'a window of this class' },
  'process-name': { value: 'NAME', help: 'a window of this program' },
  pid: { value: 'N', help: 'a window of this process' },
  ...DESKTOP_FLAGS,
};

export const WINDOW_FLAGS: Flags = {
  hwnd: { value: 'N', help: 'a window by its handle, decimal or 0x hex' },
  ...QUERY_FLAGS,
};

export function desktopOptions(
  args: Args,
): Pick<HostOptions, 'backend' | 'display' | 'screenSize' | 'rememberConsent'> {
  const [width, height] = numbers(args, 'screen-size', 'WIDTH,HEIGHT') ?? [];
  return {
    backend: args.text('backend') as HostOptions['backend'],
    display: args.text('display'),
    screenSize: width === undefined ? undefined : { width, height: height! },
    rememberConsent: !args.has('ask-consent'),
  };
}

export function hostOptions(args: Args): HostOptions {
  return {
    plugin: args.text('plugin'),
    pluginOptions: jsonFlag(args, 'plugin-options'),
    seed: args.text('seed'),
    ...desktopOptions(args),
    report: args.has('report') ? { path: args.text('report')!, typedText: args.has('report-text') } : undefined,
  };
}

export async function withHost<T>(options: HostOptions, use: (host: Host) => Promise<T>): Promise<T> {
  const host = await openHost(options);
  try {
    return await use(host);
  } catch (error) {
    contextOf(host).observer?.end({ summary: 'an error', message: messageOf(error) });
    throw error;
  } finally {
    await host.close();
  }
}

export function windowQuery(args: Args): WindowQuery {
  const query = {
    title: args.text('title'),
    className: args.text('class-name'),
    processName: args.text('process-name'),
    pid: numberFlag(args, 'pid'),
  };
  return Object.fromEntries(Object.entries(query).filter(([, value]) => value !== undefined));
}

export const namesWindow = (args: Args): boolean => args.has('hwnd') || Object.keys(windowQuery(args)).length > 0;

/** The one window that the flags name. It never guesses between several. */
export function chooseWindow(host: Host, args: Args): Hwnd {
  const query = windowQuery(args);
  if (args.has('hwnd')) {
    if (Object.keys(query).length > 0)
      throw usageError('--hwnd names the window by itself. Leave the other window flags out.');
    return checkHwnd('--hwnd', numberFlag(args, 'hwnd'));
  }
  if (query.title === '') throw usageError('--title is empty, which every window would match.');
  const found = host.windows.find(query);
  const exact = found.filter(({ title }) => title === query.title);
  const candidates = exact.length > 0 ? exact : found;
  if (candidates.length === 1) return candidates[0]!.hwnd;
  if (found.length === 0)
    throw new MousewrightError(
      'WINDOW_GONE',
      `No window matches ${show(query)}. "mousewright windows" lists them.${unlistedHint(contextOf(host).desktop.windows)}`,
    );
  const names = candidates.map(({ hwnd, title }) => `${formatHwnd(hwnd)} ${JSON.stringify(title)}`);
  throw usageError(`${candidates.length} windows match: ${names.join(', ')}. Choose one with --hwnd.`);
}

/** Runs one action on a new host, in the window that the flags name if they name one, and reports it. */
export function act(args: Args, action: (host: Host, where: WindowOption) => Promise<unknown>): Promise<Report> {
  return withHost(hostOptions(args), async (host) => {
    let last!: ActionEvent;
    host.on('action', (event) => (last = event));
    await action(host, namesWindow(args) ? { window: chooseWindow(host, args) } : {});
    const { action: name, plugin, hwnd, point, durationMs, warnings } = last;
    const place = `${hwnd ? ` in window ${formatHwnd(hwnd)}` : ''}${point ? ` at screen ${formatPoint(point)}` : ''}`;
    return {
      lines: [`${name}${place}: done in ${Math.round(durationMs)} ms (seed ${host.seed})`, ...warnings],
      data: { action: name, plugin, hwnd, point, durationMs, seed: host.seed, warnings },
    };
  });
}
