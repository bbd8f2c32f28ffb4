import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import type { Hwnd } from '../../contract.js';
import type { Address, SurfaceEvent } from '../../desktop/ports/index.js';
import type { SimulatedDesktop } from '../../desktop/simulated/types.js';
import { MousewrightError } from '../../errors.js';
import { topLeft } from '../../geometry.js';
import { delay, nowMs, startTimer } from '../../timers.js';
import { PRACTICE_SIZE, PRACTICE_TITLE } from './layout.js';
import { BACKDROP, GREYED, LATE, LATE_MS, drawTargets } from './targets.js';

const DRAIN_MS = 200;
const ARRIVAL_LIMIT_MS = 2000;

export interface PracticeWindow {
  readonly hwnd: Hwnd;
  /** The window's events since the last call, once they include `releases` button releases or clearly never will. */
  take(releases: number): Promise<SurfaceEvent[]>;
  hideLate(): void;
  /** Has the late button come after a moment. */
  bringLate(): void;
  /** Resolves when the window is gone. */
  readonly closed: Promise<void>;
  close(): Promise<void>;
}

/** Each of these waits until what it is asked for has come, or clearly never will. */
export interface NamedPracticeWindow extends PracticeWindow {
  /** The virtual-key codes since the last call. */
  takeKeys(count: number): Promise<number[]>;
  /** How often the button with a name has been clicked since the last call. */
  takeButtonClicks(): Promise<number>;
}

async function takeFrom<T>(list: T[], isComplete: () => boolean): Promise<T[]> {
  for (const deadlineMs = nowMs() + ARRIVAL_LIMIT_MS; !isComplete() && nowMs() < deadlineMs;) await delay(2);
  return list.splice(0);
}

export function simulatePracticeWindow(desktop: SimulatedDesktop): PracticeWindow {
  const window = desktop.addWindow({ title: PRACTICE_TITLE, x: 120, y: 100, ...PRACTICE_SIZE });
  const { late, greyedSave } = drawTargets();
  window.draw(greyedSave, topLeft(GREYED));
  return {
    hwnd: window.hwnd,
    hideLate: () => window.fill(LATE, BACKDROP),
    bringLate: () => void desktop.after(LATE_MS, () => window.draw(late, topLeft(LATE))),
    async take() {
      const events = window.events.flatMap((event): SurfaceEvent[] =>
        event.type === 'move' || event.type === 'down' || event.type === 'up' ? [event] : [],
      );
      desktop.clearEvents();
      return events;
    },
    closed: Promise.resolve(),
    close: async () => window.close(),
  };
}

/** Opens the practice window in a process of its own, so that what it reports is what the system delivered. */
export async function openPracticeWindow(
  address: Address,
  { isNamed = false }: { isNamed?: boolean } = {},
): Promise<NamedPracticeWindow> {
  const script = fileURLToPath(new URL('./process.js', import.meta.url));
  const child = spawn(process.execPath, [script, JSON.stringify(address), isNamed ? 'named' : 'plain']);
  const [keys, clicks]: [number[], string[]] = [[], []];
  const events: SurfaceEvent[] = [];
  let errors = '';
  child.stderr.on('data', (text: Buffer) => (errors += text.toString()));
  child.stdin.on('error', () => {});
  // Wine's desktop process can inherit the pipes and keep them open, so they get only a moment to drain.
  child.on('exit', () =>
    child.once(
      'close',
      startTimer(DRAIN_MS, () => child.stdio.forEach((pipe) => pipe?.destroy())),
    ),
  );
  const closed = new Promise<void>((resolve) => child.on('close', () => resolve()).on('error', () => resolve()));

  const hwnd = await new Promise<Hwnd>((resolve, reject) => {
    void closed.then(() =>
      reject(new MousewrightError('NO_DESKTOP', `The practice window did not open. ${errors.trim()}`)),
    );
    createInterface(child.stdout).on('line', (line) => {
      const message = JSON.parse(line) as SurfaceEvent | { hwnd: Hwnd } | { key: number } | { clicked: string };
      if ('hwnd' in message) resolve(message.hwnd);
      else if ('key' in message) keys.push(message.key);
      else if ('clicked' in message) clicks.push(message.clicked);
      else events.push(message);
    });
  });

  return {
    hwnd,
    closed,
    hideLate: () => void child.stdin.write('hide\n'),
    bringLate: () => void child.stdin.write('bring\n'),
    take: (releases) => takeFrom(events, () => events.filter(({ type }) => type === 'up').length >= releases),
    takeKeys: (count) => takeFrom(keys, () => keys.length >= count),
    takeButtonClicks: async () => (await takeFrom(clicks, () => clicks.length > 0)).length,
    close() {
      child.stdin.end();
      return closed;
    },
  };
}
