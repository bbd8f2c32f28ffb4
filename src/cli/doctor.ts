import type { Hwnd, Point } from '../contract.js';
import { describeWindow, unlessGone, type Desktop } from '../desktop/ports/index.js';
import { prospects } from '../desktop/registry.js';
import { formatPoint, formatSize, sizeOf, topLeft } from '../geometry.js';
import { contextOf } from '../host/open.js';
import { runSelfTest } from '../tools/practice/self-test.js';
import type { Args, Report, Subcommand } from './shared/command.js';
import { whatIsDown, withDesktop } from './shared/devices.js';
import { DESKTOP_FLAGS, desktopOptions, withHost } from './shared/host-flags.js';
import { table } from './shared/output.js';
import { describeSystem } from './shared/system.js';
import { readVersion } from './shared/version.js';

/** Why input would not get through: to any window, or to this one. */
function obstacle({ input }: Desktop, hwnd: Hwnd | null, at: Point | null): string | undefined {
  const refusal = input.atomically(() =>
    unlessGone(() => input.refusal(hwnd === null ? null : { hwnd, root: hwnd }, at)),
  );
  input.finish();
  return refusal?.message.replace(/^Input cannot get through: (.*)\.$/, '$1');
}

function findObstacles(desktop: Desktop): { notes: string[]; problems: string[] } {
  const { windows, lock, screen } = desktop;
  const corners = screen.monitorRects().map(topLeft);
  const everywhere = obstacle(desktop, null, corners[0]!);
  if (everywhere) return { notes: [], problems: [everywhere] };

  const found = { notes: [] as string[], problems: [] as string[] };
  const ofKeys = obstacle(desktop, null, null);
  if (ofKeys) found.problems.push(`for input with no window, ${ofKeys}`);
  if (lock.tryAcquire('turn')) lock.release('turn');
  else found.problems.push('another Mousewright host is in the middle of an action');
  const { names } = whatIsDown(desktop);
  if (names.length > 0) found.problems.push(`held down: ${names.join(', ')}. Run "mousewright release"`);
  for (const hwnd of windows?.list() ?? []) {
    const points = hwnd === windows!.foreground() ? [null, ...corners] : [null];
    const reason = points.map((at) => obstacle(desktop, hwnd, at)).find(Boolean);
    const name = describeWindow(windows!, hwnd);
    if (reason && hwnd === windows!.foreground()) found.problems.push(`in the foreground ${name}, ${reason}`);
    else if (reason) found.notes.push(`In ${name}, ${reason}`);
  }
  return found;
}

function examine(desktop: Desktop): Report {
  const { address, input, screen } = desktop;
  const { notes, problems } = findObstacles(desktop);
  const data = {
    desktop: desktop.name,
    display: address?.display ?? null,
    details: desktop.describe?.() ?? null,
    system: describeSystem(),
    node: `${process.version} ${process.arch}`,
    monitors: screen.monitors(),
    buttonsSwapped: input.buttonsSwapped(),
    doubleClick: input.doubleClick(),
    names: desktop.elements
      ? (desktop.elements.whyUnavailable() ?? desktop.elements.describe?.() ?? 'can be read')
      : 'are not supported',
    backends: prospects(),
    notes: [...desktop.notes, ...notes],
    problems,
  };
  const lines = table([
    ['desktop', [data.desktop, data.display, data.details].filter(Boolean).join(' ')],
    ['system', data.system],
    ['node', data.node],
    ...data.monitors.map(({ rect, scale, primary }) => [
      'monitor',
      `${formatSize(sizeOf(rect))} at ${formatPoint(topLeft(rect))}, scaling ${Math.round(scale * 100)}%${primary ? ', primary' : ''}`,
    ]),
    ['buttons', data.buttonsSwapped ? 'swapped' : 'not swapped'],
    ['double click', `within ${data.doubleClick.timeMs} ms and ${data.doubleClick.distancePx} px`],
    ['names', data.names],
    ...Object.entries(data.backends).map(([name, text]) => ['backend', `${name} ${text}`]),
    ...data.notes.map((note) => ['note', note]),
    ...(data.problems.length > 0
      ? data.problems.map((problem) => ['problem', problem])
      : [['input', 'nothing blocks it']]),
  ]);
  return { lines, data, failed: data.problems.length > 0 };
}

async function examineAndTest(args: Args): Promise<Report> {
  const { lines, data, failed } = await withDesktop(args, examine);
  const checks = await withHost(desktopOptions(args), (host) => runSelfTest(host, contextOf(host).desktop.address!));
  const version = readVersion();
  const rows = checks.map(({ check, passed, detail }) => [check, passed ? 'ok' : 'FAILED', detail]);
  return {
    lines: [
      'Put these lines in a bug report, with what you ran. Look them over first: they can hold the titles of windows.',
      '',
      `mousewright ${version}`,
      ...lines,
      '',
      ...table(rows),
    ],
    data: { version, ...(data as object), checks },
    failed: failed || checks.some(({ passed }) => !passed),
  };
}

export const doctor: Subcommand = {
  summary: 'Show the desktop, its monitors, and whatever would block input',
  flags: {
    'self-test': { help: 'also check a click, keys, a capture and names in a practice window' },
    ...DESKTOP_FLAGS,
  },
  run: (args) => (args.has('self-test') ? examineAndTest(args) : withDesktop(args, examine)),
};
