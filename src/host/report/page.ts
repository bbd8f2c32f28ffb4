import type { Rect } from '../../contract.js';
import { Markup, tag, type Content } from '../../formats/markup.js';
import { THEME_CSS } from './theme.js';
import { formatPoint, sizeOf } from '../../geometry.js';
import type { Entry } from './entry.js';

const CSS = `
main { max-width: 1000px; margin: 0 auto; padding: 24px 16px }
h1 { margin: 0; font-size: 22px }
header p { margin: 4px 0 16px }
details { margin-bottom: 8px; background: var(--panel); border: 1px solid var(--line); border-radius: 8px }
summary { display: grid; grid-template-columns: 3em 13em 1fr auto 10em; gap: 12px; padding: 9px 14px; cursor: pointer }
summary > * { overflow: hidden; text-overflow: ellipsis; white-space: nowrap }
summary > :last-child { text-align: right }
section { padding: 4px 14px 14px; border-top: 1px solid var(--line); overflow-wrap: anywhere }
svg { display: block; max-width: 100%; height: auto; border: 1px solid var(--line); border-radius: 4px }
svg * { fill: none; stroke-width: 2; vector-effect: non-scaling-stroke }
figure { display: inline-block; margin: 12px 20px 0 0 }
figure img { display: block; max-width: 280px; zoom: 2; image-rendering: pixelated; outline: 1px solid var(--line) }
.legend span { margin-right: 14px; padding-left: 6px; border-left: 10px solid var(--mark) }
.region { --mark: #2f7bff } .path { --mark: #c04df0 } .press { --mark: #12b85a }
.match, .closest { --mark: #f59e0b } .cover { --mark: #ef4444 }
svg [class] { stroke: var(--mark) }
svg .cover { fill: #ef444433 } svg .press { fill: var(--mark); stroke: #fff }
`;

export interface Run {
  readonly started: Date;
  readonly plugin: string;
  readonly seed: string;
  readonly total: number;
  readonly failed: number;
  /** The message of the uncaught error that ended the process. */
  readonly crash: string | null;
  readonly entries: readonly Entry[];
}

const box = (kind: string, rect: Rect): Markup =>
  tag('rect', { class: kind, x: rect.left, y: rect.top, ...sizeOf(rect) });

function drawing({ view, region, path, press }: Entry): Content {
  if (!view?.picture) return [];
  const { area, picture, matches, closest, covers } = view;
  const marks: Record<string, Markup[]> = {
    cover: covers.map((rect) => box('cover', rect)),
    match: matches.map((rect) => box('match', rect)),
    closest: closest ? [box('closest', closest)] : [],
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
  const { number, name, target, keys, startMs, durationMs, outcome, message, view, press, comparison } = entry;
  const tone = outcome === 'ok' ? 'good' : outcome === 'unfinished' ? 'warn' : 'bad';
  const facts = [
    `At ${(startMs / 1000).toFixed(2)} s`,
    view && `in ${view.window}`,
    press && `pressed at ${formatPoint(press)} on the screen`,
  ];
  const summary = tag(
    'summary',
    {},
    tag('span', { class: 'faint' }, `#${number}`),
    tag('b', {}, name),
    tag('span', {}, target || keys),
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
    keys ? tag('p', {}, tag('code', {}, keys)) : [],
    drawing(entry),
    figures,
  );
  return tag('details', open ? { open: '' } : {}, summary, body);
}

/** One page that needs nothing else, and runs no script. */
export function renderReport({ started, plugin, seed, total, failed, crash, entries }: Run): string {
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
    tag(
      'h1',
      {},
      `${total} action${total === 1 ? '' : 's'}, `,
      crash === null
        ? tag('span', { class: failed ? 'bad' : 'good' }, `${failed || 'none'} failed`)
        : tag('span', { class: 'bad' }, `${failed ? `${failed} failed, ` : ''}and then an uncaught error`),
    ),
    crash ? tag('p', { class: 'bad' }, crash) : '',
    tag(
      'p',
      { class: 'faint' },
      `${started.toISOString().slice(0, 19).replace('T', ' ')} UTC · plugin ${plugin} · seed ${seed}`,
      dropped ? ` · ${dropped} older actions were dropped` : '',
    ),
  );
  const cards = entries.map((entry, i) => card(entry, entry.outcome !== 'ok' || i === entries.length - 1));
  return `<!doctype html>\n${tag('html', { lang: 'en' }, head, tag('body', {}, tag('main', {}, header, cards))).source}`;
}
