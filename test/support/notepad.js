import { spawn } from 'node:child_process';
import { bind } from '../witness/bind-win32.js';

const { SendMessageW: send } = bind('user32.dll', ['intptr SendMessageW(intptr, uint, intptr, void *)']);
const WM_GETTEXT = 0xd;

/** Starts Notepad with its top left corner at (`x`, 100). `text` asks its edit control. */
export async function openNotepad(t, host, x = 100) {
  const child = spawn('notepad.exe', { stdio: 'ignore' });
  t.teardown(() => child.kill());
  const { hwnd } = await host.windows.waitFor({ pid: child.pid, className: 'Notepad' }, { timeoutMs: 30_000 });
  await host.windows.setBounds(hwnd, { left: x, top: 100, right: x + 499, bottom: 499 });
  const edit = host.windows.children(hwnd).find(({ className }) => className === 'Edit').hwnd;
  function text() {
    const buffer = Buffer.alloc(1 << 16);
    return buffer.toString('utf16le', 0, 2 * send(edit, WM_GETTEXT, buffer.length / 2, buffer));
  }
  return { hwnd, edit, text };
}
