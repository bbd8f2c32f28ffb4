import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { headlessEnv, must, run, until } from './tools.js';

async function end(child) {
  if (child.exitCode !== null || child.signalCode !== null) return;
  child.kill();
  await once(child, 'exit');
}

/** Starts a private X server with a 1280×1024 monitor left of a 1920×1080 primary one. */
export async function startXvfb({ windowManager = false, compositor = false, oneMonitor = false } = {}) {
  const server = spawn(
    'Xvfb',
    ['-displayfd', '3', '-screen', '0', `${oneMonitor ? 1920 : 3200}x1080x24`, '-noreset', '-nolisten', 'tcp'],
    {
      stdio: ['ignore', 'ignore', 'ignore', 'pipe'],
    },
  );
  const [number] = await once(server.stdio[3], 'data');
  const display = `:${String(number).trim()}`;
  const env = { ...headlessEnv(), DISPLAY: display };
  if (!oneMonitor) {
    await must('xrandr', ['--setmonitor', '*MAIN', '1920/500x1080/280+1280+0', 'screen'], { env });
    await must('xrandr', ['--setmonitor', 'LEFT', '1280/340x1024/270+0+0', 'none'], { env });
  }

  const children = [server];
  // Like Windows' own compositor, it keeps the picture of a covered window.
  if (compositor) children.unshift(spawn('xcompmgr', ['-a'], { env, stdio: 'ignore' }));
  if (windowManager) {
    children.unshift(spawn('openbox', [], { env, stdio: 'ignore' }));
    await until('openbox', async () => /CLIENT_LIST\(/.test((await run('xprop', ['-root'], { env })).stdout));
  }
  return {
    display,
    env,
    async stop() {
      for (const child of children) await end(child);
    },
  };
}
