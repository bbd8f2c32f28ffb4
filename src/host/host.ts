import type { Desktop } from '../desktop/ports/index.js';
import type { DesktopName } from '../desktop/registry.js';
import { Listener } from '../engine/listening/listener.js';
import { hostClosed } from '../engine/refusals.js';
import { MousewrightError } from '../errors.js';
import type { Command } from '../formats/scripts/commands.js';
import { checkEdges, checkFunction, checkHwnd, checkOptions, checkRect } from '../validate.js';
import type { Action, HostContext } from './action.js';
import { createClipboard } from './clipboard.js';
import { ContractCalls, type RestoreOptions } from './contract-calls.js';
import { Events } from './events.js';
import { createBackgroundInput } from './input/background.js';
import { submit, type ActionOptions, type Channel } from './input/channel.js';
import { createDesktopChannel } from './input/channels.js';
import { createKeyboard } from './input/keyboard.js';
import { createMouse } from './input/mouse.js';
import { scriptIntents } from './input/script.js';
import { createSequence } from './input/sequence.js';
import { Launcher } from './launch.js';
import { Listening } from './listening/listening.js';
import { createLocator } from './locator/locator.js';
import { readQuery, type WindowSource } from './locator/query.js';
import type { LocatorContext } from './locator/search.js';
import { createTable } from './table.js';
import type { Motion } from './plugins/motion.js';
import { ActionQueue } from './queue.js';
import { fixedRegion } from './region.js';
import { createScreen } from './screen.js';
import type { ActionEvent, Capabilities, Host, RunOptions } from './types.js';
import { createWaitForAny } from './wait-for-any.js';
import { presentWindow } from './window-owner.js';
import { createWindows } from './windows/windows.js';

function capabilitiesOf({ name, windows, background, listener, text, dlls, notes }: Desktop): Capabilities {
  return Object.freeze({
    desktop: name as DesktopName,
    windows: windows !== undefined,
    listening: listener !== undefined,
    backgroundInput: background !== undefined,
    blockInput: listener?.canBlock ?? false,
    renderText: text !== undefined,
    nativePlugins: dlls !== undefined,
    notes,
  });
}

function actionEvent(
  { name, hwnd, failure, progress, dllInput, warnings: unchecked }: Action,
  plugin: string,
  durationMs: number,
): ActionEvent {
  const [point, warnings] = [progress.point ?? dllInput?.point ?? null, [...unchecked, ...progress.warnings]];
  return { action: name, plugin, hwnd, point, durationMs, outcome: failure?.code ?? 'ok', error: failure, warnings };
}

async function runScript(
  channel: Channel,
  commands: readonly Command[],
  options: RunOptions,
  events: Events,
): Promise<void> {
  const { onProgress, ...rest } = checkOptions('options', options, ['window', 'signal', 'onProgress']);
  if (onProgress !== undefined) checkFunction('onProgress', onProgress);
  const intents = scriptIntents(commands, { progress: onProgress !== undefined });
  const total = commands.length;
  const report = (done: number): void => void (async () => onProgress?.(done, total))().catch(events.report);
  await submit(channel, 'run', rest, () => intents, report);
  report(total);
}

const withSignal = (restoring: RestoreOptions, options: ActionOptions): RestoreOptions => ({
  ...restoring,
  signal: checkOptions('options', options, ['signal']).signal,
});

/** Joins the parts into the object that users hold. */
export async function createHost(
  context: HostContext,
  motion: Motion,
  { seed, panicKey }: { seed: string; panicKey: readonly number[] | null },
): Promise<Host> {
  const { desktop, engine } = context;
  let closing: Promise<void> | null = null;

  function live(): Desktop {
    if (closing) throw hostClosed();
    return desktop;
  }

  const events = new Events();
  const queue = new ActionQueue(context, (action, durationMs) =>
    events.emit('action', actionEvent(action, motion.name, durationMs)),
  );
  const calls = new ContractCalls(queue, motion);
  const channel = createDesktopChannel(queue, context, motion, live);
  const locatorContext: LocatorContext = { queue, motion, channel, lastTarget: null };
  const launcher = new Launcher(context, locatorContext);
  const listener = new Listener({ desktop, flag: engine.flag.buffer, panicKey, onPanic, onError: events.report });
  const listening = new Listening(listener, live);

  const { clipboard, close: closeClipboard } = createClipboard(engine, live);

  const windowOf = (hwnd: unknown): WindowSource => presentWindow(context, checkHwnd('hwnd', hwnd));

  function onPanic(): void {
    const reason = (): MousewrightError => new MousewrightError('ABORTED', 'The panic key was pressed.');
    queue.abortAll(reason).catch(events.report);
    listening.stopAll(reason());
    events.emit('panic');
  }

  async function close(): Promise<void> {
    const drained = queue.close();
    listening.stopAll(new MousewrightError('ABORTED', 'The host was closed.'));
    await Promise.all([drained, listener.close()]);
    await Promise.all([
      closeClipboard()
        .then(() => launcher.closeAll())
        .then(() => engine.close()),
      motion.close(),
    ]);
    desktop.close();
    context.observer?.close();
  }

  const host: Host = {
    seed,
    capabilities: capabilitiesOf(desktop),
    mouse: createMouse(channel),
    keyboard: createKeyboard(channel),
    windows: createWindows(queue, live),
    screen: createScreen(engine, live),
    clipboard,

    async MouseClick(hwnd, rect, button, clicks, restoreFocus, restoreCursor, options = {}) {
      const region = fixedRegion(hwnd, checkRect('rect', rect));
      return calls.click(region, { button, clicks, ...withSignal({ restoreFocus, restoreCursor }, options) });
    },
    MouseClickDrag: async (hwnd, rect, restoreFocus, restoreCursor, options = {}) =>
      calls.drag(fixedRegion(hwnd, checkEdges('rect', rect)), withSignal({ restoreFocus, restoreCursor }, options)),

    launch: (command, options = {}) => launcher.launch(command, options),
    locate: (hwnd, query) => createLocator(locatorContext, readQuery(windowOf(hwnd), query)),
    waitForAny: createWaitForAny(locatorContext),
    table: (hwnd, map, options = {}) => createTable(locatorContext, calls, windowOf(hwnd), map, options),
    sequence: () => createSequence(channel),
    run: (commands, options = {}) => runScript(channel, commands, options, events),
    background: (hwnd) => live() && createBackgroundInput(queue, context, checkHwnd('hwnd', hwnd)),

    listen: (handler) => listening.listen(handler),
    devices: () => listening.devices(),
    hotkey: (combo, handler, options) => listening.hotkey(combo, handler, options),
    blockInput: (options, callback) => listening.blockInput(options, callback),

    on(name, handler) {
      events.change('add', name, handler);
      return host;
    },
    off(name, handler) {
      events.change('delete', name, handler);
      return host;
    },
    close: () => (closing ??= close()),
    [Symbol.asyncDispose]: () => host.close(),
  };

  try {
    if (panicKey) await listener.subscribe(() => {}, { keepsAlive: false });
  } catch (error) {
    await host.close();
    throw error;
  }
  return host;
}
