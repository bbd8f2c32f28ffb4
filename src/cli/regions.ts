import type { Rect, Size } from '../contract.js';
import { formatColor } from '../engine/resolve/rect.js';
import { orThrow } from '../errors.js';
import { RECT_FIELDS, versionFor, type TableMap } from '../formats/maps/table-map-builder.js';
import { loadTableMap } from '../formats/maps/table-map.js';
import { tag, type Markup } from '../formats/markup.js';
import { encodePng, type Image } from '../formats/pictures/image.js';
import { bottomRight, formatSize, grow, rectAround, rectAt, sizeOf, topLeft, union } from '../geometry.js';
import { fitRegion } from '../host/table.js';
import { usageError, type Subcommand } from './shared/command.js';
import { chooseWindow, hostOptions, namesWindow, WINDOW_FLAGS, withHost } from './shared/host-flags.js';
import { deliver, table } from './shared/output.js';
import { MAP_FLAGS, tableOptions } from './shared/region-flags.js';
import { svgDocument } from './shared/svg.js';

const MARGIN_PX = 8;
const COLOR = '#ff2d78';

const ordered = (rect: Rect): Rect => rectAround(topLeft(rect), bottomRight(rect));

function drawRegion(name: string, rect: Rect): Markup {
  const box = { x: rect.left, y: rect.top, ...sizeOf(rect) };
  const tiny = box.width * box.height <= 4;
  const label = { x: box.x + (tiny ? 6 : 2), y: box.y + (tiny ? 3 : 8), 'font-size': 8, fill: '#fff' };
  return tag(
    'g',
    {},
    tag('title', {}, `${name}: ${rect.left} ${rect.top} ${rect.right} ${rect.bottom}`),
    tag('rect', { ...box, fill: COLOR, 'fill-opacity': 0.1, stroke: COLOR, 'stroke-width': 0.8 }),
    tiny ? tag('circle', { cx: box.x + 0.5, cy: box.y + 0.5, r: 4, fill: 'none', stroke: COLOR }) : [],
    tag('text', { ...label, stroke: '#000', 'stroke-width': 2, 'paint-order': 'stroke' }, name),
  );
}

function draw(regions: readonly [string, Rect][], size: Size | undefined, capture?: Image): string {
  const client = rectAt({ x: 0, y: 0 }, size ?? { width: 1, height: 1 });
  const all = union([client, ...regions.map(([, rect]) => ordered(rect))]);
  const backdrop = capture
    ? tag('image', {
        ...sizeOf(client),
        href: `data:image/png;base64,${Buffer.from(encodePng(capture)).toString('base64')}`,
      })
    : tag('rect', { ...sizeOf(client), fill: '#2b3a47' });
  const view = grow(all, MARGIN_PX);
  const shapes = regions.map(([name, rect]) => drawRegion(name, ordered(rect)));
  return svgDocument({ ...topLeft(view), ...sizeOf(view) }, '#14202b', backdrop, shapes);
}

function toJson({ regions, sizes, strings, looks }: TableMap): object {
  const described = [...(looks ?? [])].map(([name, { color, ...look }]) => [
    name,
    { rect: regions.get(name), ...look, image: undefined, color: color === undefined ? undefined : formatColor(color) },
  ]);
  return {
    version: looks ? Math.max(2, versionFor(looks.values())) : 1,
    regions: Object.fromEntries([...regions, ...described]),
    sizes: Object.fromEntries(sizes),
    strings: Object.fromEntries(strings),
  };
}

export const regions: Subcommand = {
  summary: "List a table map's regions, or draw them, also over a live window",
  operand: 'FILE',
  flags: {
    out: { value: 'FILE', help: 'draw the regions as SVG; with a window, over its capture' },
    ...WINDOW_FLAGS,
    ...MAP_FLAGS,
  },
  async run(args) {
    const out = args.text('out');
    if (namesWindow(args) && out === undefined) throw usageError('A window is for drawing over. Add --out FILE.svg.');
    const map = await loadTableMap(args.operand, { encoding: args.text('encoding') });
    const entries = [...map.regions];
    if (out === undefined) {
      const edges = (rect: Rect): number[] => RECT_FIELDS.map((edge) => rect[edge]);
      const rows = entries.map(([name, rect]) => [name, ...edges(rect), formatSize(sizeOf(ordered(rect)))]);
      const anywhere = [...(map.looks?.keys() ?? [])].flatMap((name) =>
        map.regions.has(name) ? [] : [[name, '', '', '', '', 'anywhere']],
      );
      return {
        lines: table([['REGION', 'LEFT', 'TOP', 'RIGHT', 'BOTTOM', 'SIZE'], ...rows, ...anywhere]),
        data: toJson(map),
      };
    }
    if (!namesWindow(args)) return deliver(draw(entries, map.sizes.get('targetsize')), out, null);

    const options = tableOptions(args);
    const capture = await withHost(hostOptions(args), (host) =>
      host.screen.capture({ window: chooseWindow(host, args) }),
    );
    const fitted = entries.map(([name, rect]): [string, Rect] => [
      name,
      orThrow(fitRegion(rect, map, capture, options)),
    ]);
    return deliver(draw(fitted, capture, capture), out, null);
  },
};
