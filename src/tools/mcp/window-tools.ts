// The tools that open, list, picture and close windows.
import { z } from 'zod';
import { encodePng, shrinkImage } from '../../formats/pictures/image.js';
import { quote } from '../../formats/source.js';
import { formatSize } from '../../geometry.js';
import type { MousewrightError } from '../../errors.js';
import { checkCommand, describeWindow } from './allowed.js';
import { hwndCode, listCode, optionsCode } from './code.js';
import { badArguments, done, shortText, tool, windowId, type Tool } from './tool.js';

/** Models scale a larger picture down, and then name points of that. */
const MOST_SIDE_PX = 1400;
const CLOSE_LIMIT_MS = 2000;

export const WINDOW_TOOLS: Record<string, Tool> = {
  launch: tool({
    description: 'Start an allowed program, without a shell, and get a snapshot of its window.',
    input: { command: shortText, args: z.array(shortText).max(100).optional() },
    sendsNoInput: true,
    async run({ host, permissions, allowed, view, signal }, { command, args = [] }) {
      checkCommand(permissions, command);
      const app = await host.launch(command, { args, signal });
      const { variable } = allowed.add(app, command);
      const options = args.length > 0 ? `, ${optionsCode({ args: listCode(args) })}` : '';
      const told = await view.tellChanges(signal);
      return { text: `Code: const ${variable} = await host.launch(${quote(command)}${options});\n${told}` };
    },
  }),

  windows: tool({
    description:
      'List the allowed windows and their dialogs, with ids such as w1. A tool that is given no window uses the latest.',
    input: {},
    isReadOnly: true,
    run: async ({ view }) => ({ text: await view.tellWindows() }),
  }),

  screenshot: tool({
    description:
      'A picture of one window; by default of the dialog or menu in front. For what a snapshot lacks. x and y of other tools count in it.',
    input: { window: windowId },
    isReadOnly: true,
    async run({ host, view, screenshots, signal }, { window: id }) {
      const changes = await view.tellChanges(signal, { expectsChange: false });
      const window = await view.frontWindow(id);
      const capture = (): ReturnType<typeof host.screen.capture> => host.screen.capture({ window: window.info.hwnd });
      const image = await capture().catch(async (error: MousewrightError) => {
        if (error.code !== 'TARGET_COVERED' || window.isMenu) throw error;
        await host.windows.focus(window.info.hwnd, { signal }).catch(() => {});
        return capture();
      });
      const step = Math.ceil(Math.max(image.width, image.height) / MOST_SIDE_PX);
      const shown = shrinkImage(image, step);
      screenshots.delete(window.id);
      screenshots.set(window.id, { size: { width: image.width, height: image.height }, step });
      return { text: `The ${describeWindow(window)}, ${formatSize(shown)}.\n${changes}`.trim(), png: encodePng(shown) };
    },
  }),

  close: tool({
    description:
      'Ask a window or dialog to close, as its close button does. The program may ask a question first. force ends a launched program, and loses unsaved work.',
    input: { window: windowId, force: z.boolean().optional() },
    sendsNoInput: true,
    async run(call, { window: id, force }) {
      const { host, view, signal } = call;
      const window = await view.window(id);
      const { launched, owner, info } = window;
      if (force) {
        if (!launched) throw badArguments('force is only for a program that launch has started.');
        await launched.app.close({ graceMs: 0 });
        return done(call, `await ${launched.variable}.close({ graceMs: 0 });`);
      }
      const code = `await host.windows.close(${hwndCode(window)});`;
      const isLast = !owner && launched?.app.windows().length === 1;
      await host.windows.close(info.hwnd, { timeoutMs: CLOSE_LIMIT_MS, signal });
      return done(call, isLast ? `await ${launched.variable}.close();` : code);
    },
  }),
};
