import { AsyncLocalStorage } from 'node:async_hooks';
import type { MousePlugin, PluginContext, PluginProvider, Point, Sample } from '../../contract.js';
import { toScreen } from '../../desktop/frame.js';
import { need } from '../../desktop/ports/index.js';
import type { View } from '../../engine/aim.js';
import { MousewrightError, messageOf } from '../../errors.js';
import { checkHwnd, checkPoint } from '../../validate.js';
import type { Action, HostContext } from '../action.js';
import type { Motion } from './motion.js';
import { Call, refuse } from './plugin-call.js';
import { pluginFailed, pluginInvalid, withinTimeout } from './plugin-errors.js';
import { checkPath } from './plan-validator.js';

// Ties a plugin's timers and promises to the call that started them, so that late steps cannot join the next action.
const origin = new AsyncLocalStorage<Call>();
// Before Node 24 that slows every promise in the process, so it is on only while some plugin is at work.
let unfinishedCalls = 0;

/** Starts a plugin module's factory. */
export async function createModuleMotion(
  name: string,
  factory: MousePlugin,
  options: Readonly<Record<string, unknown>>,
  context: HostContext,
): Promise<Motion> {
  const { desktop } = context;
  const own = new WeakSet<Call>();
  const idleSignal = new AbortController().signal;
  let latest: Call | null = null;
  let planning: { action: Action; view: View } | null = null;

  function currentCall(): Call | null {
    const call = origin.getStore();
    return planning ? null : call && own.has(call) ? call : latest;
  }
  const currentAction = (): Action | undefined => (planning ?? currentCall())?.action;
  const currentView = (): View | undefined => planning?.view ?? currentCall()?.attempt;

  const pluginContext: PluginContext = {
    options,
    random: context.random,
    get signal() {
      return currentAction()?.signal ?? idleSignal;
    },
    toScreen(hwnd, point) {
      const attempt = currentCall()?.attempt;
      const { x, y } = point;
      // A fraction would be rounded here anyway, so plugins need not round first.
      checkPoint('point', { x: Math.round(x), y: Math.round(y) });
      if (attempt?.target.hwnd === hwnd) return toScreen(attempt.frame, point);
      return toScreen(need(desktop, 'windows').frame(checkHwnd('hwnd', hwnd)), point);
    },
    cursor: () => ({ ...(currentAction()?.progress.trail.at(-1) ?? currentView()?.cursor ?? desktop.screen.cursor()) }),
    monitors: () => (currentView()?.monitors ?? desktop.screen.monitorRects()).map((rect) => ({ ...rect })),
    doubleClick: () => desktop.input.doubleClick(),
    play: (steps) => currentCall()?.play(steps) ?? refuse(name),
  };

  const provider = await startProvider(name, () => factory(pluginContext), context.timeoutMs);
  function planPath(action: Action, view: View, from: Point, to: Point, dragging: boolean): Sample[] {
    planning = { action, view };
    try {
      const path = provider.planPath!({ ...from }, { ...to }, { dragging });
      // A promise is refused as a path, and its rejection must not end the process.
      if (path instanceof Promise) path.catch(() => {});
      return checkPath(path, to);
    } catch (cause) {
      throw pluginFailed(name, `planPath: ${messageOf(cause)}`, cause);
    } finally {
      planning = null;
    }
  }

  return {
    name,
    native: false,

    async run(action, attempt) {
      const call = (latest = new Call(name, action, attempt));
      own.add(call);
      unfinishedCalls++;
      try {
        return await origin.run(call, () => call.run(provider));
      } finally {
        latest = null;
        void call.finished.then(() => --unfinishedCalls === 0 && origin.disable());
      }
    },

    planPath: provider.planPath ? planPath : null,

    async close() {},
  };
}

/** Calls a plugin's factory, and checks that what it gives has the methods. */
export async function startProvider(name: string, start: () => unknown, timeoutMs: number): Promise<PluginProvider> {
  const starting = (async () => start())().catch((cause: unknown) => {
    // A plugin that refuses its options says so in the host's own terms.
    if (cause instanceof MousewrightError && cause.code === 'INVALID_ARGUMENT') throw cause;
    throw pluginFailed(name, `it threw while starting: ${messageOf(cause)}`, cause);
  });
  const provider = await withinTimeout(name, timeoutMs, starting);

  const methods = Object(provider) as Partial<PluginProvider>;
  for (const method of ['MouseClick', 'MouseClickDrag', 'planPath'] as const) {
    if (typeof methods[method] !== 'function' && (method !== 'planPath' || methods.planPath !== undefined))
      throw pluginInvalid(name, `what its default export returns has no ${method} method`);
  }
  return provider as PluginProvider;
}
