import { contextOf } from '../host/open.js';
import { formatHwnd, type WindowInfo } from '../desktop/ports/index.js';
import { formatSize } from '../geometry.js';
import type { Subcommand } from './shared/command.js';
import { QUERY_FLAGS, hostOptions, windowQuery, withHost } from './shared/host-flags.js';
import { printError, table } from './shared/output.js';

export const windows: Subcommand = {
  summary: 'List the open windows, front first',
  flags: QUERY_FLAGS,
  run: (args) =>
    withHost(hostOptions(args), async (host) => {
      const found = host.windows.find(windowQuery(args));
      const size = (info: WindowInfo): string => (info.minimized ? 'minimised' : formatSize(info.clientSize));
      const rows = found.map((w) => [formatHwnd(w.hwnd), w.pid ?? '', w.processName, w.className, size(w), w.title]);
      const { unlisted } = contextOf(host).desktop.windows!;
      if (unlisted && !args.has('json')) printError([unlisted]);
      return { lines: table([['HWND', 'PID', 'PROCESS', 'CLASS', 'CLIENT', 'TITLE'], ...rows]), data: found };
    }),
};
