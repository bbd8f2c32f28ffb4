// The life of the script through which KWin is asked.
import { once } from 'node:events';
import { MouseButton } from 'mousewright';
import t from 'tap';
import { must, until } from '../lab/tools.js';
import { openDesk, rect, xy } from '../support/desk.js';
import { startProgram } from '../support/programs.js';

/** Each loaded script has an object on the bus. */
async function countScripts() {
  const call = ['--print-reply', '--dest=org.kde.KWin', '/Scripting', 'org.freedesktop.DBus.Introspectable.Introspect'];
  return (await must('dbus-send', call)).match(/<node name="Script\d+"/g)?.length ?? 0;
}

t.test('it is gone after close, and after a kill', async (t) => {
  const desk = await openDesk(t);
  const before = await countScripts();
  const host = await desk.host();
  t.ok((await countScripts()) > before);
  await host.close();
  await until('the script to go', async () => (await countScripts()) === before);

  const { child } = startProgram(
    t,
    `import { openHost } from 'mousewright'; await openHost(); setInterval(() => {}, 1000);`,
  );
  await until('its script', async () => (await countScripts()) > before);
  child.kill('SIGKILL');
  await once(child, 'exit');
  await until('the script to go', async () => (await countScripts()) === before);
  t.equal(await countScripts(), before);
});

t.test('a title stays text', async (t) => {
  const desk = await openDesk(t);
  const title = `'"\`); workspace.activeWindow.closeWindow(); // \${1} \\`;
  const [host, window] = [await desk.host(), await desk.window({ title })];
  const { hwnd } = await host.windows.waitFor({ title });
  await host.MouseClick(hwnd, rect(30, 40), MouseButton.Left, 1);
  t.strictSame(xy(await window.click()), { x: 30, y: 40 });
});

t.test('a window that lies between two pixels gets each press on its own pixel', async (t) => {
  const desk = await openDesk(t);
  const [host, window] = [await desk.host(), await desk.window()];
  for (const shift of [0.5, 0.75]) {
    desk.witness.control.evaluate(`const w = workspace.activeWindow, f = w.frameGeometry;
      w.frameGeometry = { x: f.x + ${shift}, y: f.y + ${shift}, width: f.width, height: f.height }; null`);
    for (const [x, y] of [
      [0, 0],
      [30, 40],
      [399, 299],
    ]) {
      await host.MouseClick(window.hwnd, rect(x, y), MouseButton.Left, 1);
      t.strictSame(xy(await window.click()), { x, y });
    }
  }
});

t.test('a column that the border takes is refused', async (t) => {
  const desk = await openDesk(t);
  const [host, window] = [await desk.host(), await desk.window()];
  desk.witness.control.evaluate(`const w = workspace.activeWindow, f = w.frameGeometry;
    w.frameGeometry = { x: f.x + 0.001, y: f.y, width: f.width, height: f.height }; null`);
  await t.rejects(host.MouseClick(window.hwnd, rect(0, 40), MouseButton.Left, 1), {
    code: 'TARGET_COVERED',
    pressed: false,
  });
  await host.MouseClick(window.hwnd, rect(1, 40), MouseButton.Left, 1);
  t.strictSame(xy(await window.click()), { x: 1, y: 40 });
});
