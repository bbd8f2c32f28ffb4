import { ancestorsOf, formatHwnd, type ElementNode } from '../desktop/ports/index.js';
import { RECT_FIELDS } from '../formats/maps/table-map-builder.js';
import { contextOf } from '../host/open.js';
import type { Subcommand } from './shared/command.js';
import { chooseWindow, hostOptions, WINDOW_FLAGS, withHost } from './shared/host-flags.js';
import { table } from './shared/output.js';
import { requireWindow } from './shared/region-flags.js';

export const elements: Subcommand = {
  summary: "Print a window's elements, with their roles, names and client rects",
  flags: WINDOW_FLAGS,
  async run(args) {
    requireWindow(args);
    const { hwnd, found } = await withHost(hostOptions(args), async (host) => {
      const hwnd = chooseWindow(host, args);
      return { hwnd, found: await contextOf(host).engine.query('listElements', hwnd) };
    });
    const listed = found.map((element) => ({
      ...element,
      depth: ancestorsOf<ElementNode>(element).length,
      place: element.bounds,
      enabled: element.states.enabled,
    }));
    const rows = listed.map(({ role, name, depth, place, enabled, ...element }) => [
      `${'  '.repeat(depth)}${role}`,
      name && JSON.stringify(name),
      typeof place === 'string' ? place : RECT_FIELDS.map((edge) => place[edge]).join(),
      [enabled ? [] : 'disabled', element.hwnd === hwnd ? [] : `in ${formatHwnd(element.hwnd)}`].flat().join(', '),
    ]);
    const data = listed.map(({ role, name, depth, hwnd, place, enabled }) => ({
      role,
      name,
      depth,
      hwnd,
      rect: typeof place === 'string' ? null : place,
      enabled,
    }));
    return { lines: table([['ROLE', 'NAME', 'RECT', ''], ...rows]), data };
  },
};
