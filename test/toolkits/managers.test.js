import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { MouseButton, openHost } from 'mousewright';
import t from 'tap';
import { must, until } from '../lab/tools.js';
import { end } from '../lab/session.js';
import { openDesk, rect } from '../support/desk.js';
import { exactly } from '../support/exactly.js';
import { tempFolder } from '../support/programs.js';
import { manager, openToolkit } from '../support/toolkit.js';

const wmctrl = (hwnd, ...args) => must('wmctrl', ['-i', '-r', `0x${hwnd.toString(16)}`, ...args]);

t.test('a lone xterm is listed with its title, and takes text', async (t) => {
  const file = path.join(tempFolder(t), 'typed');
  const title = 'Viewer — Привет 한글 日本語';
  const xterm = spawn('xterm', ['-T', title, '-e', 'sh', '-c', 'head -n 1 > "$0"', file], { stdio: 'ignore' });
  const host = await openHost();
  t.teardown(() => host.close().then(() => end(xterm)));
  await until('the window', () => host.windows.list().length > 0);
  exactly(t, host.windows.list(), [{ title, pid: xterm.pid, visible: true, enabled: true }]);
  await host.keyboard.type('Grüße, Привет\n', { window: host.windows.list()[0].hwnd });
  t.equal(await until('the line', () => fs.existsSync(file) && fs.readFileSync(file, 'utf8')), 'Grüße, Привет\n');
});

t.test('a window on another workspace is listed, and brought into view', async (t) => {
  const { program, host, hwnd, click, clicked } = await openToolkit(t, 'gtk');
  for (const act of [
    () => host.keyboard.type('there', { window: hwnd }),
    () => click('Plain'),
    () => host.windows.focus(hwnd),
  ]) {
    if (manager === 'i3') await must('i3-msg', [`[id=${hwnd}] focus; workspace away`]);
    else await wmctrl(hwnd, '-t', /^0 +\*/m.test(await must('wmctrl', ['-d'])) ? '1' : '0');
    await until('it to leave', () => !host.windows.get(hwnd).visible);
    exactly(t, host.windows.list(), [{ hwnd, minimized: false, visible: false }]);
    await act();
    t.equal(host.windows.get(hwnd).visible, true);
  }
  t.strictSame([await clicked(1), await program.call('text')], [['Plain'], 'there']);
});

t.test('a click on the edge of a window with a header bar leaves no resizing behind', async (t) => {
  const { host, hwnd, click, clicked } = await openToolkit(t, 'gtk', { args: ['--header-bar'] });
  const { bounds, clientSize } = host.windows.get(hwnd);
  const shadowPx = Number(/= (\d+)/.exec(await must('xprop', ['-id', hwnd, '_GTK_FRAME_EXTENTS']))?.[1] ?? 2);
  for (const x of [shadowPx - 2, clientSize.width - shadowPx + 1]) {
    await host.MouseClick(hwnd, rect(Math.max(0, x), clientSize.height >> 1), MouseButton.Left, 1);
    await click('Plain');
    t.strictSame([await clicked(1), host.windows.get(hwnd).bounds], [['Plain'], bounds]);
  }
});

for (const [name, stop] of [
  ['window manager', (desk, signal) => process.kill(Number(process.env.MOUSEWRIGHT_TEST_MANAGER_PID), signal)],
  ['program', (desk, signal) => desk.witness.signal(signal)],
]) {
  t.test(`a click waits for a stopped ${name}, and one that is aborted never comes`, async (t) => {
    const desk = await openDesk(t);
    const [host, window] = [await desk.host(), await desk.window()];
    const click = (x, signal) =>
      host.MouseClick(window.hwnd, rect(x, 50), MouseButton.Left, 1, null, undefined, { signal });
    stop(desk, 'SIGSTOP');
    try {
      await t.rejects(click(10, AbortSignal.timeout(100)), { code: 'ABORTED', pressed: false });
      const clicks = [click(20), click(90)];
      // The claim is that nothing happens, for longer than any wait that gives up quietly.
      t.equal(await Promise.race([...clicks, delay(400, 'waiting')]), 'waiting');
      stop(desk, 'SIGCONT');
      await Promise.all(clicks);
    } finally {
      stop(desk, 'SIGCONT');
    }
    await desk.witness.call('sync');
    exactly(t, window.events('down', 'up'), [{ x: 20 }, { x: 20 }, { x: 90 }, { x: 90 }]);
  });
}

for (const [toolkit, args] of [['qt'], ['gtk', ['--header-bar']]]) {
  t.test(`${toolkit}: bounds and size, from each state`, async (t) => {
    const { host, hwnd } = await openToolkit(t, toolkit, { args });
    const states = manager === 'i3' ? ['fullscreen'] : ['maximized_vert,maximized_horz', 'fullscreen'];
    async function enter(state) {
      await wmctrl(hwnd, '-b', `add,${state}`);
      await until(state, () => host.windows.get(hwnd).clientSize.width > 1000);
    }
    for (const state of states) {
      await enter(state);
      await host.windows.setBounds(hwnd, rect(400, 200, 999, 699));
      t.strictSame(host.windows.get(hwnd).bounds, rect(400, 200, 999, 699), state);
      await enter(state);
      await host.windows.setClientSize(hwnd, { width: 520, height: 430 });
      t.strictSame(host.windows.get(hwnd).clientSize, { width: 520, height: 430 }, state);
    }
    // i3 holds no window to its own limits.
    if (manager === 'i3') await must('i3-msg', [`[id=${hwnd}] floating disable`]);
    await t.rejects(host.windows.setClientSize(hwnd, { width: 20, height: 20 }), {
      code: 'SIZE_MISMATCH',
      message: manager === 'i3' ? /is tiled/ : /limits of its own/,
    });
  });
}
