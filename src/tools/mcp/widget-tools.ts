// The tools that work fields, lists, menus and file dialogs, and the keyboard.
import { z } from 'zod';
import { checkText } from '../../engine/playback/text.js';
import { quote } from '../../formats/source.js';
import { windowOf } from '../../host/create-app.js';
import { typeInto } from '../../host/locator/actions.js';
import { subjectOf } from '../../host/locator/locator.js';
import type { AllowedWindow } from './allowed.js';
import { appWindowCode, hwndCode, listCode, locateCode } from './code.js';
import { checkKeysStayInWindow } from './keys.js';
import type { Call } from './session.js';
import { findTargetWithCode } from './targets.js';
import { badArguments, done, longText, ref, shortText, tool, windowId, type Tool } from './tool.js';

/** Some fields show that they are for a password only once they hold text, so this is asked after the typing too. */
async function hasPasswordFocus({ view, signal }: Call, window: AllowedWindow): Promise<boolean> {
  const reading = await view.read(window.owner ?? window, signal);
  return !('refusal' in reading) && reading.elements.some(({ states }) => states.password && states.focused);
}

const textCode = (text: string, isPassword: boolean): string => (isPassword ? 'password' : quote(text));

async function mainWindowOf({ view }: Call, id: string | undefined): Promise<AllowedWindow> {
  const window = await view.window(id);
  return window.owner ?? window;
}

export const WIDGET_TOOLS: Record<string, Tool> = {
  fill: tool({
    description:
      "Replace a field's text, or set a slider or a date, and check that it holds that. A sheet's cell takes press instead.",
    input: { ref, text: longText },
    async run(call, { ref: id, text }) {
      const target = await findTargetWithCode(call, id);
      await target.locator.fill(text, { signal: call.signal });
      const isPassword = target.ref.element.states.password || (await hasPasswordFocus(call, target.window));
      return done(call, `await ${target.code}.fill(${textCode(text, isPassword)});`, target.ref);
    },
  }),

  select_option: tool({
    description:
      'Choose an option of a combo box or a list by its name, without opening it first. A list of names selects exactly those.',
    input: { ref, option: z.union([shortText, z.array(shortText).max(100)]) },
    async run(call, { ref: id, option }) {
      const { locator, code, ref: acted } = await findTargetWithCode(call, id);
      const options = { signal: call.signal };
      await (typeof option === 'string'
        ? locator.selectOption(option, options)
        : locator.selectOption(option, options));
      return done(
        call,
        `await ${code}.selectOption(${typeof option === 'string' ? quote(option) : listCode(option)});`,
        acted,
      );
    },
  }),

  set_checked: tool({
    description:
      'Check or uncheck a check box, radio button, switch or toggle; or expand or collapse what has [expanded].',
    input: { ref, checked: z.boolean() },
    async run(call, { ref: id, checked }) {
      const { locator, code, ref: acted } = await findTargetWithCode(call, id);
      const { role, states } = acted.element;
      const isSection =
        states.expanded !== undefined && (role === 'button' || (states.checked ?? states.mixed) === undefined);
      const method = isSection ? (checked ? 'expand' : 'collapse') : checked ? 'check' : 'uncheck';
      await locator[method]({ signal: call.signal });
      return done(call, `await ${code}.${method}();`, acted);
    },
  }),

  press: tool({
    description:
      'Press keys such as Enter or Ctrl+S, or type a text, where \\n is Enter and \\t is Tab. They go to ref, or else to whatever has the focus in the window.',
    input: {
      keys: shortText.min(1).optional(),
      text: longText.min(1).optional(),
      ref: ref.optional(),
      window: windowId,
    },
    async run(call, { keys, text, ref: id, window: inWindow }) {
      const { host, view, signal } = call;
      if ((keys === undefined) === (text === undefined)) throw badArguments('Give either keys or text.');
      if (keys === undefined) checkText('text', text);
      else checkKeysStayInWindow(keys);
      const target = id === undefined ? null : await findTargetWithCode(call, id);
      if (target && keys !== undefined) {
        await target.locator.press(keys, { signal });
        return done(call, `await ${target.code}.press(${quote(keys)});`, target.ref);
      }
      if (!target) await view.checkNothingUnseen();
      const named = target?.window ?? (await view.frontWindow(inWindow, { takesMenu: false }));
      const window = named.isMenu ? named.owner! : named;
      const [options, optionsCode] = [{ window: window.info.hwnd, signal }, `{ window: ${hwndCode(window)} }`];
      if (keys !== undefined) {
        await host.keyboard.press(keys, options);
        return done(call, `await host.keyboard.press(${quote(keys)}, ${optionsCode});`);
      }
      const wasPassword = target ? target.ref.element.states.password : await hasPasswordFocus(call, window);
      await (target ? typeInto(subjectOf(target.locator)!, text!, { signal }) : host.keyboard.type(text!, options));
      const typed = textCode(text!, wasPassword || (await hasPasswordFocus(call, window)));
      const isInWindow = !target || target.ref.element.hwnd === window.info.hwnd;
      const code = `await host.keyboard.type(${typed}${isInWindow ? `, ${optionsCode}` : ''});`;
      return done(call, target ? `await ${target.code}.focus(); ${code}` : code, target?.ref);
    },
  }),

  menu: tool({
    description:
      'Choose from the menu bar by a whole path, such as ["File", "Save As"]; with ref, from that element\'s own or context menu. A wrong name is answered with the nearest.',
    input: { path: z.array(shortText.min(1)).min(1).max(10), ref: ref.optional(), window: windowId },
    async run(call, { path, ref: id, window: inWindow }) {
      const options = { signal: call.signal };
      if (id !== undefined) {
        const { locator, code, ref: acted } = await findTargetWithCode(call, id);
        await locator.chooseMenuItem(path, options);
        return done(call, `await ${code}.chooseMenuItem(${listCode(path)});`, acted);
      }
      const window = await call.view.window(inWindow);
      const [app, first] = [
        appWindowCode(window),
        locateCode(window, `{ role: 'menuitem', name: ${quote(path[0]!)} }`),
      ];
      const viaFirst = path.length > 1 ? `${first}.chooseMenuItem(${listCode(path.slice(1))})` : `${first}.click()`;
      await windowOf(call.host, window.info.hwnd).chooseMenuItem(path, options);
      return done(call, `await ${app ? `${app}.chooseMenuItem(${listCode(path)})` : viaFirst};`);
    },
  }),

  choose_file: tool({
    description: 'Give an absolute path to the open dialog for opening, saving or choosing a folder, and confirm it.',
    input: { path: shortText.min(1), window: windowId },
    async run(call, { path, window: id }) {
      const window = await mainWindowOf(call, id);
      const app = appWindowCode(window);
      await windowOf(call.host, window.info.hwnd).chooseFile(path, { signal: call.signal });
      return done(
        call,
        `await ${app ?? 'app'}.chooseFile(${quote(path)});${app ? '' : ' // app comes from host.launch'}`,
      );
    },
  }),
};
