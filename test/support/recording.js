// The recorder as a command, and a person for it to watch. The person's input comes from xdotool, and the product only
// tells the person where things are.
import fs from 'node:fs';
import path from 'node:path';
import { openHost } from 'mousewright';
import { end } from '../lab/session.js';
import { must, root, run, until } from '../lab/tools.js';
import { startCommand } from './pages.js';
import { tempFolder } from './programs.js';

const LONG = { timeoutMs: 60_000 };
/** A person reads what is on the screen before acting on it. */
const READING_MS = 600;

/** Records into `bot.js` in `cwd`, from where that imports the project. */
export async function startRecording(t, args, { cwd = tempFolder(t), env = process.env } = {}) {
  fs.writeFileSync(path.join(cwd, 'package.json'), '{ "type": "module" }');
  fs.mkdirSync(path.join(cwd, 'node_modules'));
  fs.symlinkSync(root, path.join(cwd, 'node_modules/mousewright'));
  const command = await startCommand(t, ['record', '--out', 'bot.js', ...args], /Recording|rror/, {
    cwd,
    env,
  });
  // A recorder that is killed would leave its program running.
  t.teardown(() => end(command.child));
  const read = () => fs.readFileSync(path.join(cwd, 'bot.js'), 'utf8');
  return {
    cwd,
    output: () => command.output,
    /** Waits until the recorder has written a step, which it does once it has read the window after that step. */
    wrote: (words) => until(`a step with ${words}`, () => read().includes(words), LONG.timeoutMs),
    /** Ends the recording, unless the window's closing is to do that, and gives the script. */
    async stop({ closed = false } = {}) {
      if (!closed) command.child.kill('SIGINT');
      t.strictSame(await command.ended, [0, null], command.output);
      return read();
    },
    replay: (more) => run(process.execPath, ['bot.js'], { cwd, env: { ...env, ...more } }),
  };
}

export async function openPerson(t, title) {
  const host = await openHost();
  t.teardown(() => host.close());
  const { hwnd } = await host.windows.waitFor({ title }, LONG);
  const xdotool = (...words) => must('xdotool', words.map(String));
  const locate = (target) => (target.waitFor ? target : host.locate(hwnd, target));

  async function find(target, position) {
    await locate(target).waitFor(LONG);
    // A caret blinks, so a field is never still for long.
    await locate(target)
      .waitUntilStill({ forMs: READING_MS, timeoutMs: 2 * READING_MS })
      .catch(() => {});
    const { hwnd: window, rect } = await locate(target).waitFor(LONG);
    const { x, y } = position ?? { x: (rect.right - rect.left) >> 1, y: (rect.bottom - rect.top) >> 1 };
    return host.windows.toScreen(window, { x: rect.left + x, y: rect.top + y });
  }
  const moveTo = ({ x, y }) => xdotool('mousemove', x - 2, y, 'sleep', 0.05, 'mousemove', x, y, 'sleep', 0.1);
  const hover = async (target, position) => moveTo(await find(target, position));
  return {
    host,
    hwnd,
    xdotool,
    locate,
    find,
    hover,
    async click(target, position) {
      await hover(target, position);
      await xdotool('mousedown', 1, 'sleep', 0.06, 'mouseup', 1);
    },
    async drag(from, to) {
      const [start, end] = [await find(from), await find(to)];
      await moveTo(start);
      await xdotool('mousedown', 1);
      for (const share of [0.3, 0.6, 1])
        await moveTo({
          x: Math.round(start.x + share * (end.x - start.x)),
          y: Math.round(start.y + share * (end.y - start.y)),
        });
      await xdotool('mouseup', 1);
    },
    async scrollTo(target) {
      await until(
        'the target',
        async () => (
          await xdotool('click', '--repeat', 3, '--delay', 40, 5, 'sleep', 0.4),
          (await locate(target).all()).length > 0
        ),
        120_000,
      );
    },
    // xdotool types a line break as the Linefeed key, which no keyboard has.
    type: (text) => xdotool('type', '--delay', 120, '--', text.replaceAll('\n', '\r')),
    key: (...keys) => xdotool('key', '--delay', 120, ...keys),
  };
}
