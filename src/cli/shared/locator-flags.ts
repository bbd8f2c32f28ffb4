import type { Hwnd } from '../../contract.js';
import { formatHwnd } from '../../desktop/ports/index.js';
import type { Match } from '../../engine/resolve/selector.js';
import { RECT_FIELDS } from '../../formats/maps/table-map-builder.js';
import { loadPicture } from '../../formats/pictures/picture.js';
import type { Locator } from '../../host/locator/locator.js';
import { readQuery } from '../../host/locator/query.js';
import type { Host } from '../../host/types.js';
import { ROLES, type Role } from '../../roles.js';
import { checkRect, invalid } from '../../validate.js';
import { DEFAULT_TOLERANCE } from '../../vision/pattern.js';
import { numberFlag, rectFlag, usageError, type Args, type Flags } from './command.js';
import { table } from './output.js';
import { readRegion, requireWindow } from './region-flags.js';

export const ELEMENT_FLAGS: Flags = {
  name: { value: 'TEXT', help: "an element's whole name, ignoring case" },
  role: { value: 'NAME', help: ROLES.join(', ') },
  id: { value: 'TEXT', help: "the program's own id for an element" },
  nth: { value: 'N', help: 'which of several matches, from 0' },
};

export const SELECTOR_FLAGS: Flags = {
  name: ELEMENT_FLAGS.name!,
  role: ELEMENT_FLAGS.role!,
  id: ELEMENT_FLAGS.id!,
  picture: { value: 'FILE', help: 'find this PNG or BMP picture in the window' },
  color: { value: 'RRGGBB', help: 'the colour that all of --rect has to have' },
  within: { value: 'L,T,R,B', help: 'look only in this client rect' },
  tolerance: { value: 'N', help: `0 to 255, for each channel of each pixel (default: ${DEFAULT_TOLERANCE})` },
  nth: ELEMENT_FLAGS.nth!,
};

export const TIMEOUT_FLAG: Flags = { 'timeout-ms': { value: 'MS', help: 'how long to wait (default: 10000)' } };

function colorFlag(args: Args): number | undefined {
  const text = args.text('color');
  if (text === undefined) return undefined;
  const [, digits] = /^(?:#|0x)?([\da-f]{6})$/i.exec(text) ?? [];
  if (!digits) throw invalid('--color', text, 'six hex digits, such as 128456');
  return parseInt(digits, 16);
}

export const hasSelector = (args: Args): boolean => Object.keys(SELECTOR_FLAGS).some((flag) => args.has(flag));

/** Reads the flags that name a target, and gives the way to its locator. Bad usage is told before a desktop is opened. */
export async function readLocator(args: Args): Promise<(host: Host, hwnd: Hwnd) => Locator> {
  requireWindow(args);
  if (args.has('map') || args.has('region')) {
    if (hasSelector(args))
      throw usageError("A map's region has its own query. Leave --map and --region out, or the other flags.");
    const { map, name, options } = await readRegion(args, checkRect);
    return (host, hwnd) => host.table(hwnd, map, options).locate(name);
  }
  if ([['name', 'role', 'id'].some(args.has), args.has('picture'), args.has('rect')].filter(Boolean).length !== 1)
    throw usageError('Give either --picture, or --name or --role, or --rect, or --map and --region.');
  const query = {
    name: args.text('name'),
    role: args.text('role') as Role | undefined,
    id: args.text('id'),
    picture: args.has('picture') ? await loadPicture(args.text('picture')!) : undefined,
    rect: rectFlag(args, 'rect'),
    color: colorFlag(args),
    within: rectFlag(args, 'within'),
    tolerance: numberFlag(args, 'tolerance'),
    nth: numberFlag(args, 'nth'),
  };
  readQuery(0, query);
  return (host, hwnd) => host.locate(hwnd, query);
}

export function matchLines(matches: readonly Match[]): string[] {
  const rows = matches.map(({ hwnd, rect }) => [formatHwnd(hwnd), ...RECT_FIELDS.map((edge) => rect[edge])]);
  return table([['HWND', 'LEFT', 'TOP', 'RIGHT', 'BOTTOM'], ...rows]);
}
