import { MouseButton, openHost } from 'mousewright';
import t from 'tap';
import { until } from '../lab/tools.js';
import { rect } from '../support/desk.js';
import { exactly } from '../support/exactly.js';
import { openNotepad } from '../support/notepad.js';

const host = await openHost();
t.teardown(() => host.close());
const [first, second] = [await openNotepad(t, host), await openNotepad(t, host, 700)];
const click = (hwnd, x, y) => host.MouseClick(hwnd, rect(x, y), MouseButton.Left, 1);

t.test('all text arrives, though the next action goes to another window at once', async (t) => {
  const text = 'The quick brown fox jumps';
  for (let i = 0; i < 4; i++) {
    await host.keyboard.type(text, { window: first.hwnd });
    await (i % 2 ? click(second.hwnd, 400, 250) : host.keyboard.type(text, { window: second.hwnd }));
  }
  t.strictSame([first.text(), second.text()], [text.repeat(4), text.repeat(2)]);
});

t.test('its menu and its dialog block the window, and can be clicked', async (t) => {
  const { hwnd } = second;
  const popup = (className) =>
    until(className, () => host.windows.popups(hwnd).find((each) => each.className === className));
  await host.keyboard.press('Alt+E', { window: hwnd });
  const menu = await popup('#32768');
  await t.rejects(click(hwnd, 450, 300), {
    code: 'INPUT_BLOCKED',
    message: `0x${menu.hwnd.toString(16)}`,
    pressed: false,
  });
  const before = second.text();
  // The first item is Undo.
  await click(menu.hwnd, 30, 10);
  await until('the undoing', () => second.text() !== before);

  await host.keyboard.press('Ctrl+O', { window: hwnd });
  const dialog = await popup('#32770');
  await t.rejects(click(hwnd, 450, 300), {
    code: 'INPUT_BLOCKED',
    message: `dialog, window 0x${dialog.hwnd.toString(16)}`,
  });
  exactly(t, host.windows.get(hwnd), { enabled: false });
});
