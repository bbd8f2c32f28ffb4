// What the process that reads UI Automation sets up, and how the editor of Windows 11's Notepad is read.
import { pathToFileURL } from 'node:url';
import path from 'node:path';
import koffi from 'koffi';
import t from 'tap';
import { createWin32Elements } from '../../dist/src/desktop/win32/elements/elements.js';
import { Reader } from '../../dist/src/desktop/win32/uia/reader.js';
import { root, run } from '../lab/tools.js';
import { tempFolder } from '../support/programs.js';
import { bind } from '../witness/bind-win32.js';

// Wine makes every process aware, so the call is watched and not its effect.
const WATCHER = `
  import koffi from 'koffi';
  const { load } = koffi;
  koffi.load = (file) => {
    const library = load(file);
    const func = (...declaration) => {
      const call = library.func(...declaration);
      if (!/^(SetProcessDpiAwarenessContext|CoCreateInstance)$/.test(declaration[1])) return call;
      return (...args) => (console.log(declaration[1], typeof args[0] === 'number' ? args[0] : ''), call(...args));
    };
    return { func };
  };
  await import(${JSON.stringify(pathToFileURL(path.join(root, 'dist/src/desktop/win32/uia/reader-process.js')))});`;

t.test('the reading process is aware of each monitor before it opens UI Automation', async (t) => {
  const pipe = path.join(tempFolder(t, { pipe: '' }), 'pipe');
  const { stdout } = await run(process.execPath, ['--input-type=module', '--eval', WATCHER, 'reader', pipe], {
    cwd: root,
  });
  t.match(stdout, /^SetProcessDpiAwarenessContext -3\s+CoCreateInstance/);
});

t.test(
  "a control of the class of Notepad's editor has its pace, and its carriage returns are line breaks",
  async (t) => {
    const kernel = bind('kernel32.dll', ['intptr GetModuleHandleW(str16)', 'intptr GetProcAddress(intptr, str)']);
    const user = bind('user32.dll', [
      'intptr CreateWindowExW(uint, str16, str16, uint, int, int, int, int, intptr, intptr, intptr, intptr)',
      'uint16 RegisterClassW(void *)',
      'int DestroyWindow(intptr)',
    ]);
    // A WNDCLASSW has its procedure one pointer in, and its name last.
    const [size, name] = [koffi.sizeof('void *'), Buffer.from('RichEditD2DPT\0', 'utf16le')];
    const windowClass = Buffer.alloc(8 + 8 * size);
    koffi.encode(
      windowClass,
      size,
      'intptr',
      kernel.GetProcAddress(kernel.GetModuleHandleW('user32.dll'), 'DefWindowProcW'),
    );
    koffi.encode(windowClass, 8 + 7 * size, 'void *', koffi.address(name));
    user.RegisterClassW(windowClass);
    const hwnd = user.CreateWindowExW(0, 'Static', 'Notepad', 0x10cf0000, 100, 100, 300, 200, 0, 0, 0, 0);
    user.CreateWindowExW(0, 'RichEditD2DPT', 'one\rtwo', 0x50000004, 0, 0, 200, 100, hwnd, 0, 0, 0);
    const reader = new Reader();
    t.teardown(() => (user.DestroyWindow(hwnd), reader.close()));
    const tree = createWin32Elements(reader).treeOf(hwnd, 20_000);
    const { value, traits } = tree.read(tree.find({ wanted: ({ role }) => role === 'textbox', inViewOnly: true })[0]);
    t.strictSame([value, traits.typingDelayMs], ['one\ntwo', 40]);
  },
);
