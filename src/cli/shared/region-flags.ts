import type { Hwnd } from '../../contract.js';
import type { TableMap } from '../../formats/maps/table-map-builder.js';
import { loadTableMap } from '../../formats/maps/table-map.js';
import type { RestoreOptions } from '../../host/contract-calls.js';
import type { Table, TableOptions } from '../../host/table.js';
import type { Host } from '../../host/types.js';
import { checkChoice, type checkRect } from '../../validate.js';
import { rectFlag, usageError, type Args, type Flags, type Report } from './command.js';
import { PLUGIN_FLAGS, REPORT_FLAGS, WINDOW_FLAGS, act, namesWindow } from './host-flags.js';

export const MAP_FLAGS: Flags = {
  encoding: { value: 'NAME', help: "the map's encoding, such as windows-1251 (default: UTF-8, UTF-16 or a guess)" },
  'size-mismatch': { value: 'HOW', help: "if the window is not the map's size: error (default), scale or ignore" },
};

export const PLACE_FLAGS: Flags = {
  ...WINDOW_FLAGS,
  rect: { value: 'L,T,R,B', help: 'the region in client coordinates, edges included' },
  map: { value: 'FILE', help: 'a table map, instead of --rect' },
  region: { value: 'NAME', help: 'a region of that map' },
  ...MAP_FLAGS,
};

export const REGION_FLAGS: Flags = {
  ...PLACE_FLAGS,
  restore: { help: 'put focus and cursor back afterwards' },
  ...PLUGIN_FLAGS,
  ...REPORT_FLAGS,
};

export function tableOptions(args: Args): TableOptions {
  return {
    sizeMismatch: checkChoice('--size-mismatch', args.text('size-mismatch') ?? 'error', ['error', 'scale', 'ignore']),
  };
}

export function requireWindow(args: Args): void {
  if (!namesWindow(args))
    throw usageError('Name the window with --title, --class-name, --process-name, --pid or --hwnd.');
}

/** The region that the flags name. A bare rect is a map of one region. */
export async function readRegion(
  args: Args,
  check: typeof checkRect,
): Promise<{ map: TableMap; name: string; options: TableOptions }> {
  const [rect, file, name = 'rect'] = [rectFlag(args, 'rect'), args.text('map'), args.text('region')];
  requireWindow(args);
  if (rect ? args.has('map') || args.has('region') : !args.has('map') || !args.has('region'))
    throw usageError('Give either --rect, or --map and --region.');
  const map: TableMap = rect
    ? { regions: new Map([[name, check('--rect', rect)]]), sizes: new Map(), strings: new Map() }
    : await loadTableMap(file!, { encoding: args.text('encoding') });
  return { map, name, options: tableOptions(args) };
}

export function restoreOptions(host: Host, args: Args): RestoreOptions {
  return args.has('restore')
    ? { restoreFocus: host.windows.foreground()?.hwnd, restoreCursor: host.mouse.position() }
    : {};
}

export async function actOnRegion(
  args: Args,
  check: typeof checkRect,
  use: (table: Table, name: string, options: RestoreOptions) => Promise<number>,
): Promise<Report> {
  const { map, name, options } = await readRegion(args, check);
  return act(args, (host, { window }) =>
    use(host.table(window as Hwnd, map, options), name, restoreOptions(host, args)),
  );
}
