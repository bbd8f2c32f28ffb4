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
