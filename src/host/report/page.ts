import type { Rect } from '../../contract.js';
import { Markup, tag, type Content } from '../../formats/markup.js';
import { THEME_CSS } from './theme.js';
import { formatPoint, sizeOf } from '../../geometry.js';
import type { Ending } from './ending.js';
import type { Entry } from './entry.js';

const CSS = `
main { max-width: 1000px; margin: 0 auto; padding: 24px 16px }
h1 { margin: 0; font-size: 22px }
h1 a { color: inherit }
header p { margin: 4px 0 16px; overflow-wrap: anywhere }
:target { outline: 2px solid var(--bad); outline-offset: 2px }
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
.nearest.second { --mark: #06b6d4; --line-style: dashed; stroke-dasharray: 7 3 }
.nearest.third { --mark: #ec4899; --line-style: dotted; stroke-dasharray: 2 2 }
.legend .nearest { display: inline-block; padding: 0 6px; border: 2px var(--line-style, solid) var(--mark); color: var(--text) }
pre { max-height: 24em; margin: 0; padding: 8px; overflow: auto; border: 1px solid var(--line); border-radius: 4px }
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
  /** Set if the run has ended in failure. `entry` is the call that threw the uncaught error. */
  readonly ending: (Ending & Pick<Entry, 'callers'> & { readonly entry?: Entry }) | null;
  readonly entries: readonly Entry[];
}

const box = (kind: string, rect: Rect): Markup =>
  tag('rect', { class: kind, x: rect.left, y: rect.top, ...sizeOf(rect) });

/** The nearest names stand in the legend, where they cover nothing. Each has the outline of its element. */
const NEAREST_CLASSES = ['nearest', 'nearest second', 'nearest third'];

const idOf = ({ number }: Entry): string => `action-${number}`;
const isFailure = ({ outcome }: Entry): boolean => outcome !== 'ok' && outcome !== 'unfinished';
const withoutFolder = (place: string): string => place.split(/[\\/]/).at(-1)!;
const listCallers = (callers: readonly string[]): string => callers.join(', called from ');

/** Text has its control characters replaced, line feeds among them, so each line goes in by itself. */
const preformatted = (text: string): Markup =>
  tag(
    'pre',
    {},
    text.split('\n').flatMap((line, i) => (i > 0 ? [new Markup('\n'), line] : line)),
  );

function drawing({ view, region, path, press }: Entry): Content {
  if (!view?.picture) return [];
  const { area, picture, matches, closest, nearest, covers } = view;
  const marks: Record<string, Markup[]> = {
    cover: covers.map((rect) => box('cover', rect)),
    match: matches.map((rect) => box('match', rect)),
    closest: closest ? [box('closest', closest)] : [],
    nearest: nearest.map(({ rect }, i) => box(NEAREST_CLASSES[i]!, rect)),
    region: region ? [box('region', region)] : [],
    path:
      path.length > 1
        ? [tag('polyline', { class: 'path', points: path.map(({ x, y }) => `${x},${y}`).join(' ') })]
        : [],
    press: press ? [tag('circle', { class: 'press', cx: press.x + 0.5, cy: press.y + 0.5, r: 5 })] : [],
  };
  const size = sizeOf(area);
  const legend = Object.keys(marks).filter((kind) => kind !== 'nearest' && marks[kind]!.length > 0);
  return [
    tag(
      'p',
      { class: 'legend faint' },
      '',
      legend.map((kind) => tag('span', { class: kind }, kind)),
      nearest.length > 0 ? 'The nearest names: ' : '',
      nearest.map(({ label }, i) => tag('span', { class: NEAREST_CLASSES[i]! }, label)),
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
  const { number, name, callers, keys, steps, startMs, durationMs, outcome, message, view, press, comparison } = entry;
  const target = [entry.subject, entry.target].filter(Boolean).join(': ') || keys;
  const tone = outcome === 'ok' ? 'good' : outcome === 'unfinished' ? 'warn' : 'bad';
  const facts = [
    `At ${(startMs / 1000).toFixed(2)} s`,
    callers.length > 0 && `from ${listCallers(callers)}`,
    view && `in ${view.window}`,
    press && `pressed at ${formatPoint(press)} on the screen`,
  ];
  const summary = tag(
    'summary',
    {},
    tag('span', { class: 'faint' }, `#${number}`),
    tag('b', {}, name),
    tag('span', { title: target }, target),
    tag('code', { class: 'faint' }, callers.slice(0, 2).map(withoutFolder).join(' ← ')),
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
    entry.ariaSnapshot ? [tag('p', { class: 'faint' }, 'The window showed:'), preformatted(entry.ariaSnapshot)] : [],
  );
  return tag('details', { id: idOf(entry), ...(open && { open: '' }) }, summary, body);
}

/** Each entry's latest card, with the fields that can change after the entry's end. Escaping a picture takes a while. */
const cards = new WeakMap<Entry, { readonly state: readonly unknown[]; readonly bytes: Buffer }>();

function cachedCard(entry: Entry, open: boolean): Buffer {
  const state = [open, entry.outcome, entry.message, entry.view, entry.ariaSnapshot];
  const known = cards.get(entry);
  if (entry.outcome !== 'unfinished' && known?.state.every((each, i) => each === state[i])) return known.bytes;
  const bytes = Buffer.from(card(entry, open).source);
  cards.set(entry, { state, bytes });
  return bytes;
}

/** The line feed after a tag would show as a space before a comma. */
const link = (id: string, text: string, [place]: readonly string[]): Markup =>
  new Markup(tag('a', { href: `#${id}` }, place ? `${text} at ${withoutFolder(place)}` : text).source.trimEnd());

function verdictOf({ failed, ending, isClosed, entries }: Run): Markup {
  const [first, waiting] = [entries.find(isFailure), entries.find(({ outcome }) => outcome === 'unfinished')];
  const count = first && link(idOf(first), `${failed} failed${failed > 1 ? ', the first' : ''}`, first.callers);
  const before = count ? [count, ', '] : [];
  const during = waiting ? [', ', link(idOf(waiting), `during ${waiting.name}`, waiting.callers)] : [];
  if (ending) {
    const isCounted = !!count && !!ending.entry && isFailure(ending.entry);
    if (isCounted && ending.entry === first)
      return tag('span', { class: 'bad' }, before, link('ending', 'which was not caught', []));
    const text = isCounted ? 'and one of them was not caught' : `and then ${ending.summary}`;
    return tag(
      'span',
      { class: 'bad' },
      before,
      ending.message ? link('ending', text, ending.callers) : [text, during],
    );
  }
  if (!isClosed) return tag('span', { class: 'warn' }, before, 'and the run is unfinished or was killed', during);
  return tag('span', { class: failed ? 'bad' : 'good' }, count ?? 'none failed');
}

function describeEnding({ message, callers }: NonNullable<Run['ending']>): Markup {
  const place = callers.length > 0 ? tag('span', { class: 'faint' }, ` From ${listCallers(callers)}`) : '';
  return tag('p', { id: 'ending', class: 'bad' }, message, place);
}

/** One page that needs nothing else, and runs no script. */
export function renderReport(run: Run): Uint8Array {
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
    ending?.message ? describeEnding(ending) : '',
    tag(
      'p',
      { class: 'faint' },
      `${started.toISOString().slice(0, 19).replace('T', ' ')} UTC`,
      plugin ? ` · plugin ${plugin} · seed ${seed}` : '',
      dropped ? ` · ${dropped} older actions were dropped` : '',
    ),
  );
  const last = entries.findLast(({ view }) => view?.picture) ?? entries.at(-1);
  return Buffer.concat([
    Buffer.from(`<!doctype html>\n<html lang="en">${head.source}<body><main>${header.source}`),
    ...entries.map((entry) => cachedCard(entry, entry.outcome !== 'ok' || entry === last)),
    Buffer.from('</main></body></html>'),
  ]);
}
