import { formatHwnd } from '../desktop/ports/windows.js';
import { formatSize } from '../geometry.js';
import type { Subcommand } from './shared/command.js';
import { QUERY_FLAGS, hostOptions, windowQuery, withHost } from './shared/host-flags.js';
import { table } from './shared/output.js';

export const windows: Subcommand = {
  summary: 'List the open windows, front first',
  flags: QUERY_FLAGS,
  run: (args) =>
    withHost(hostOptions(args), async (host) => {
      const found = host.windows.find(windowQuery(args));
      const rows = found.map(({ hwnd, pid, processName, className, clientSize, minimized, title }) => [
        formatHwnd(hwnd),
        pid ?? '',
        processName,
        className,
        minimized ? 'minimised' : formatSize(clientSize),
        title,
      ]);
      return { lines: table([['HWND', 'PID', 'PROCESS', 'CLASS', 'CLIENT', 'TITLE'], ...rows]), data: found };
    }),
};
