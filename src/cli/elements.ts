import { ancestorsOf, formatHwnd, type ElementNode } from '../desktop/ports/index.js';
import { RECT_FIELDS } from '../formats/maps/table-map-builder.js';
import { contextOf } from '../host/open.js';
import type { Subcommand } from './shared/command.js';
import { chooseWindow, hostOptions, WINDOW_FLAGS, withHost } from './shared/host-flags.js';
import { requireWindow } from './shared/region-flags.js';

export const elements: Subcommand = {
  summary: "Print a window's elements, with their roles, names, client rects, ids and states",
  flags: WINDOW_FLAGS,
  async run(args) {
    requireWindow(args);
    const { hwnd, found } = await withHost(hostOptions(args), async (host) => {
      const hwnd = chooseWindow(host, args);
      return { hwnd, found: await contextOf(host).engine.query('listElements', hwnd) };
    });
    const data = found.map((element) => {
      const { role, name, id, hwnd, bounds, states } = element;
      const { enabled, focused, checked, selected, expanded } = states;
      const depth = ancestorsOf<ElementNode>(element).length;
      return {
        role,
        name,
        id,
        depth,
        hwnd,
        rect: typeof bounds === 'string' ? null : bounds,
        enabled,
        focused,
        checked,
        selected,
        expanded,
      };
    });
    const rows = found.map(({ role, name, alias, id, bounds, states, ...element }, i) => [
      `${'  '.repeat(data[i]!.depth)}${role}`,
      [name || element.content, alias].flatMap((each) => (each ? JSON.stringify(each) : [])).join(' or '),
      typeof bounds === 'string' ? bounds : RECT_FIELDS.map((edge) => bounds[edge]).join(),
      [
        id ? `id ${JSON.stringify(id)}` : [],
        states.enabled ? [] : 'disabled',
        (['focused', 'checked', 'mixed', 'selected', 'expanded', 'password'] as const).filter((state) => states[state]),
        element.hwnd === hwnd ? [] : `in ${formatHwnd(element.hwnd)}`,
      ]
        .flat()
        .join(', '),
    ]);
    const lines = [['ROLE', 'NAME', 'RECT'], ...rows].map((cells) => cells.filter(Boolean).join('  '));
    return { lines, data };
  },
};
