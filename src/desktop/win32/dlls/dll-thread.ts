import koffi from 'koffi';
import { serve } from '../../../thread.js';
import type { DllCall } from '../../ports/index.js';
import { asWindowSees } from '../dpi.js';
import { POINT } from '../libs/index.js';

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

let dll: Exports;

serve<DllCall | string, number>((call) => {
  if (typeof call === 'string') return ((dll = load(call)), 1);
  const own = call.method === 'MouseClick' ? [call.button, call.clicks] : [];
  // Under the window's own DPI context, a DLL that knows nothing of scaling converts its points rightly.
  return asWindowSees(call.hwnd, () =>
    dll[call.method](call.hwnd, call.rect, ...own, call.restoreFocus ?? 0, call.restoreCursor),
  );
});
