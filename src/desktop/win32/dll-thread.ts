import koffi from 'koffi';
import { MouseButton } from '../../contract.js';
import { serve } from '../../thread.js';
import { systemClock, waitFor } from '../clock.js';
import type { DllCall, DllReply } from '../ports/index.js';
import { asWindowSees } from './dpi.js';
import { createWin32Input } from './input/input.js';
import { POINT } from './libs/index.js';

const RELEASE_LIMIT_MS = 200;

const RECT = koffi.struct({ left: 'int32', top: 'int32', right: 'int32', bottom: 'int32' });

type Exports = Record<DllCall['method'], (...args: unknown[]) => number>;

function load(file: string): Exports {
  const library = koffi.load(file);
  // Under cdecl the caller clears the stack, so a later DLL without the restore arguments just never reads them.
  const bind = (name: string, ...own: string[]): Exports['MouseClick'] => {
    try {
      return library.func(name, 'int', ['intptr_t', RECT, ...own, 'intptr_t', POINT]);
    } catch {
      throw new Error(`it does not export ${name}, undecorated`);
    }
  };
  return { MouseClick: bind('MouseClick', 'int', 'int'), MouseClickDrag: bind('MouseClickDrag') };
}

const input = createWin32Input();
const buttonsDown = (): MouseButton[] => Object.values(MouseButton).filter((button) => input.isButtonDown(button));
let dll: Exports;

serve<DllCall | string, DllReply>((call) => {
  if (typeof call === 'string') {
    dll = load(call);
    return { result: 1, leftDown: [] };
  }
  const own = call.method === 'MouseClick' ? [call.button, call.clicks] : [];
  const before = buttonsDown();
  // Under the window's own DPI context, a DLL that knows nothing of scaling converts its points rightly.
  const result = asWindowSees(call.hwnd, () =>
    dll[call.method](call.hwnd, call.rect, ...own, call.restoreFocus ?? 0, call.restoreCursor),
  );
  const leftDown = (): MouseButton[] => buttonsDown().filter((button) => !before.includes(button));
  // Windows updates a button's state some time after SendInput has returned.
  waitFor(systemClock, RELEASE_LIMIT_MS, () => leftDown().length === 0);
  return { result, leftDown: leftDown() };
});
