import type { Rect } from '../../contract.js';
import { Markup, tag, type Content } from '../../formats/markup.js';
import { THEME_CSS } from './theme.js';
import { centreOf, formatPoint, sizeOf } from '../../geometry.js';
import type { Ending } from './ending.js';
import type { Entry } from './entry.js';

const CSS = `
main { max-width: 1000px; margin: 0 auto; padding: 24px 16px }
h1 { margin: 0; font-size: 22px }
header p { margin: 4px 0 16px }
details { margin-bottom: 8px; background: var(--panel); border: 1px solid var(--line); border-radius: 8px }
summary { display: grid; grid-template-columns: 3em 13em 1fr minmax(0, auto) auto 11em; gap: 12px; padding: 9px 14px; cursor: pointer }
summary > * { overflow: hidden; text-overflow: ellipsis; white-space: nowrap }
summary > :last-child { text-align: right }
section { padding: 4px 14px 14px; border-top: 1px solid var(--line); overflow-wrap: anywhere }
svg { display: block; max-width: 100%; height: auto; border: 1px solid var(--line); border-radius: 4px }
svg * { fill: none; stroke-width: 2; vector-effect: non-scaling-stroke }
figure { display: inline-block; margin: 12px 20px 0 0 }
figure img { display: block; max-width: 280px; zoom: 2; image-rendering: pixelated; outline: 1px solid var(--line) }
.legend span { margin-right: 14px; padding-left: 6px; border-left: 10px solid var(--mark) }
.region { --mark: #2f7bff } .path { --mark: #c04df0 } .press { --mark: #12b85a }
.match, .closest, .nearest { --mark: #f59e0b } .cover { --mark: #ef4444 }
svg [class] { stroke: var(--mark) }
svg text { fill: #1b1f27; stroke: #fde68a; stroke-width: 5; stroke-linejoin: round; paint-order: stroke; font: 600 13px system-ui, sans-serif }
ol { margin: 0 0 12px; padding-left: 2em }
svg .cover { fill: #ef444433 } svg .press { fill: var(--mark); stroke: #fff }
`;

export interface Run {
  readonly started: Date;
  readonly plugin: string;
  readonly seed: string;
  readonly total: number;
  readonly failed: number;
  /** False for a page that was written while the run went on. */
  readonly isClosed: boolean;
  /** Set if the run has ended in failure. */
  readonly ending: Ending | null;
  readonly entries: readonly Entry[];
}

const box = (kind: string, rect: Rect): Markup =>
  tag('rect', { class: kind, x: rect.left, y: rect.top, ...sizeOf(rect) });

/** The text runs towards the picture's middle, so that its edge does not cut it off. */
function labelOver(rect: Rect, area: Rect, text: string): Markup {
  const [x, anchor] = centreOf(rect).x > centreOf(area).x ? [rect.right, 'end'] : [rect.left, 'start'];
  return tag('text', { x, 'text-anchor': anchor, y: Math.max(rect.top - 5, area.top + 13) }, text);
}

function drawing({ view, region, path, press }: Entry): Content {
  if (!view?.picture) return [];
  const { area, picture, matches, closest, nearest, covers } = view;
  const marks: Record<string, Markup[]> = {
    cover: covers.map((rect) => box('cover', rect)),
    match: matches.map((rect) => box('match', rect)),
    closest: closest ? [box('closest', closest)] : [],
    nearest: nearest.flatMap(({ rect, label }) => [box('nearest', rect), labelOver(rect, area, label)]),
    region: region ? [box('region', region)] : [],
    path:
      path.length > 1
        ? [tag('polyline', { class: 'path', points: path.map(({ x, y }) => `${x},${y}`).join(' ') })]
        : [],
    press: press ? [tag('circle', { class: 'press', cx: press.x + 0.5, cy: press.y + 0.5, r: 5 })] : [],
  };
  const size = sizeOf(area);
  const legend = Object.keys(marks).filter((kind) => marks[kind]!.length > 0);
  return [
    tag(
      'p',
      { class: 'legend faint' },
      '',
      legend.map((kind) => tag('span', { class: kind }, kind)),
    ),
    tag(
      'svg',
      { ...size, viewBox: `${area.left} ${area.top} ${size.width} ${size.height}` },
      tag('image', { href: picture, x: area.left, y: area.top, ...size }),
      Object.values(marks),
    ),
  ];
}

function card(entry: Entry, open: boolean): Markup {
  const { number, name, source, target, keys, steps, startMs, durationMs, outcome, message, view, press, comparison } =
    entry;
  const tone = outcome === 'ok' ? 'good' : outcome === 'unfinished' ? 'warn' : 'bad';
  const facts = [
    `At ${(startMs / 1000).toFixed(2)} s`,
    source && `from ${source}`,
    view && `in ${view.window}`,
    press && `pressed at ${formatPoint(press)} on the screen`,
  ];
  const summary = tag(
    'summary',
    {},
    tag('span', { class: 'faint' }, `#${number}`),
    tag('b', {}, name),
    tag('span', {}, target || keys),
    tag('code', { class: 'faint' }, source.split(/[\\/]/).at(-1)!),
    tag('span', { class: 'faint' }, `${Math.round(durationMs)} ms`),
    tag('b', { class: tone }, outcome),
  );
  const figures = comparison.map((src, i) =>
    tag(
      'figure',
      {},
      tag('figcaption', { class: 'faint' }, i ? 'The closest' : 'Wanted'),
      tag('img', { src, alt: '' }),
    ),
  );
  const body = tag(
    'section',
    {},
    message ? tag('p', { class: tone }, message) : [],
    tag('p', { class: 'faint' }, facts.filter(Boolean).join(', ')),
    steps.length > 0
      ? tag(
          'ol',
          {},
          steps.map(({ atMs, text }) =>
            tag('li', {}, text, tag('span', { class: 'faint' }, ` at ${Math.round(atMs)} ms`)),
          ),
        )
      : [],
    keys ? tag('p', {}, tag('code', {}, keys)) : [],
    drawing(entry),
    figures,
  );
  return tag('details', open ? { open: '' } : {}, summary, body);
}

function verdictOf({ failed, ending, isClosed }: Run): Markup {
  const count = failed ? `${failed} failed, ` : '';
  if (ending) return tag('span', { class: 'bad' }, `${count}and then ${ending.summary}`);
  if (!isClosed) return tag('span', { class: 'warn' }, `${count}and the run is unfinished or was killed`);
  return tag('span', { class: failed ? 'bad' : 'good' }, `${failed || 'none'} failed`);
}

/** One page that needs nothing else, and runs no script. */
export function renderReport(run: Run): string {
  const { started, plugin, seed, total, ending, entries } = run;
  const dropped = total - entries.length;
  const policy = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";
  const head = tag(
    'head',
    {},
    tag('meta', { charset: 'utf-8' }),
    tag('meta', { 'http-equiv': 'Content-Security-Policy', content: policy }),
    tag('meta', { name: 'viewport', content: 'width=device-width' }),
    tag('title', {}, 'Mousewright report'),
    tag('style', {}, new Markup(THEME_CSS + CSS)),
  );
  const header = tag(
    'header',
    {},
    tag('h1', {}, `${total} action${total === 1 ? '' : 's'}, `, verdictOf(run)),
    ending?.message ? tag('p', { class: 'bad' }, ending.message) : '',
    tag(
      'p',
      { class: 'faint' },
      `${started.toISOString().slice(0, 19).replace('T', ' ')} UTC`,
      plugin ? ` · plugin ${plugin} · seed ${seed}` : '',
      dropped ? ` · ${dropped} older actions were dropped` : '',
    ),
  );
  const last = entries.findLast(({ view }) => view?.picture) ?? entries.at(-1);
  const cards = entries.map((entry) => card(entry, entry.outcome !== 'ok' || entry === last));
  return `<!doctype html>\n${tag('html', { lang: 'en' }, head, tag('body', {}, tag('main', {}, header, cards))).source}`;
}
