import { describeWindow, type Desktop } from '../desktop/desktop.js';
import { formatPoint, formatSize, sizeOf, topLeft } from '../geometry.js';
import type { Report, Subcommand } from './shared/command.js';
import { whatIsDown, withDesktop } from './shared/devices.js';
import { DISPLAY_FLAG } from './shared/host-flags.js';
import { table } from './shared/output.js';

function findProblems(desktop: Desktop): string[] {
  const { input, windows, locks, screen } = desktop;
  const locked = input.obstacle(null, null);
  if (locked) return [locked];

  const problems = screen
    .monitors()
    .flatMap(({ rect }) => input.obstacle(null, topLeft(rect)) ?? [])
    .slice(0, 1);
  if (locks.tryAcquire('turn')) locks.release('turn');
  else problems.push('another Mousewright host is in the middle of an action');
  const { names } = whatIsDown(desktop);
  if (names.length > 0) problems.push(`held down: ${names.join(', ')}. Run "mousewright release"`);
  const foreground = windows.foreground();
  const obstacle = foreground && input.obstacle(foreground, null);
  if (obstacle) problems.push(`in the foreground ${describeWindow(windows, foreground)}, ${obstacle}`);
  return problems;
}

function examine(desktop: Desktop): Report {
  const { address, input, windows, screen, notes } = desktop;
  const refusing = windows.list().flatMap((hwnd) => {
    const obstacle = input.obstacle(null, null) ? null : input.obstacle(hwnd, null);
    return obstacle && hwnd !== windows.foreground() ? [`In ${describeWindow(windows, hwnd)}, ${obstacle}`] : [];
  });
  const data = {
    desktop: desktop.name,
    display: address?.name === 'x11' ? address.display : null,
    node: `${process.version} ${process.arch}`,
    monitors: screen.monitors(),
    buttonsSwapped: input.buttonsSwapped(),
    doubleClick: input.doubleClick(),
    notes: [...notes, ...refusing],
    problems: findProblems(desktop),
  };
  const lines = table([
    ['desktop', [data.desktop, data.display ?? ''].join(' ')],
    ['node', data.node],
    ...data.monitors.map(({ rect, scale, primary }) => [
      'monitor',
      `${formatSize(sizeOf(rect))} at ${formatPoint(topLeft(rect))}, scaling ${Math.round(scale * 100)}%${primary ? ', primary' : ''}`,
    ]),
    ['buttons', data.buttonsSwapped ? 'swapped' : 'not swapped'],
    ['double click', `within ${data.doubleClick.timeMs} ms and ${data.doubleClick.distancePx} px`],
    ...data.notes.map((note) => ['note', note]),
    ...(data.problems.length > 0
      ? data.problems.map((problem) => ['problem', problem])
      : [['input', 'nothing blocks it']]),
  ]);
  return { lines, data, failed: data.problems.length > 0 };
}

export const doctor: Subcommand = {
  summary: 'Show the desktop, its monitors, and whatever would block input',
  flags: DISPLAY_FLAG,
  run: (args) => withDesktop(args, examine),
};
