import type { Point } from '../../contract.js';
import { tag, type Content, type Markup } from '../../formats/markup.js';
import type { MotionFigures } from '../../tools/bench/figures.js';
import { COLORS, label, polyline, svgDocument } from './svg.js';

type Series = MotionFigures & { readonly label: string };

const CHART = { width: 380, height: 240, left: 64, top: 44, bottom: 64 };
const LEGEND_ROW_PX = 18;
const MAX_BITS = 8;
const TICKS = 4;

const colorOf = (index: number): string => COLORS[index % COLORS.length]!;

/** The end of an axis that holds `most`, and whose ticks are round numbers. */
function axisEnd(most: number): number {
  const power = 10 ** Math.floor(Math.log10(most / TICKS));
  return TICKS * power * [1, 2, 2.5, 4, 5, 10].find((step) => TICKS * power * step >= most * (1 - 1e-9))!;
}

/** Axes from 0 to `end`, with what `draw` puts between them. */
function chart(
  column: number,
  { title, xTitle, end }: { title: string; xTitle: string; end: Point },
  draw: (place: (point: Point) => Point) => Content,
): Markup {
  const { width, height, left, top } = CHART;
  const place = ({ x, y }: Point): Point => ({ x: (x / end.x) * width, y: height * (1 - y / end.y) });
  const ticks = Array.from({ length: TICKS + 1 }, (_, i) => {
    const value = { x: (end.x * i) / TICKS, y: (end.y * i) / TICKS };
    const { x, y } = place(value);
    return [
      tag('line', { x1: 0, y1: y, x2: width, y2: y, stroke: i === 0 ? '#9aa7b3' : '#e3e8ec' }),
      label(-8, y + 4, String(Number(value.y.toPrecision(4))), { 'text-anchor': 'end' }),
      label(x, height + 16, String(value.x), { 'text-anchor': 'middle' }),
    ];
  });
  return tag(
    'g',
    { transform: `translate(${left + column * (width + left)} ${top})` },
    label(0, -18, title, { 'font-size': 14, 'font-weight': 'bold' }),
    ticks,
    label(width / 2, height + 34, xTitle, { 'text-anchor': 'middle' }),
    draw(place),
  );
}

function drawFitts(all: readonly Series[]): Markup {
  const lineOf = ({ conditions, interceptMs, msPerBit }: Series): Point[] =>
    [Math.min, Math.max]
      .map((extreme) => extreme(...conditions.map(({ bits }) => bits)))
      .map((bits) => ({ x: bits, y: Math.max(0, interceptMs + msPerBit * bits) }));
  const dotsOf = ({ conditions }: Series): Point[] => conditions.map(({ bits, meanMs }) => ({ x: bits, y: meanMs }));
  const longestMs = Math.max(100, ...all.flatMap((series) => [...lineOf(series), ...dotsOf(series)]).map(({ y }) => y));
  const titles = { title: "Fitts' law: mean time in ms", xTitle: 'index of difficulty in bits, log2(D/W + 1)' };
  return chart(0, { ...titles, end: { x: MAX_BITS, y: axisEnd(longestMs) } }, (place) =>
    all.map((series, i) => [
      polyline(lineOf(series).map(place), { stroke: colorOf(i), 'stroke-width': 1.6 }),
      dotsOf(series)
        .map(place)
        .map(({ x, y }) => tag('circle', { cx: x, cy: y, r: 3, fill: colorOf(i) })),
    ]),
  );
}

function drawSpeedProfiles(all: readonly Series[]): Markup {
  const fastest = Math.max(1, ...all.flatMap(({ speedProfile }) => speedProfile ?? []));
  const titles = { title: 'Speed profile: speed ÷ mean speed', xTitle: "% of the move's time" };
  return chart(1, { ...titles, end: { x: 100, y: axisEnd(fastest) } }, (place) =>
    all.flatMap(({ speedProfile }, i) => {
      const points = speedProfile?.map((y, slice) => place({ x: (100 * (slice + 0.5)) / speedProfile.length, y }));
      return points ? polyline(points, { stroke: colorOf(i), 'stroke-width': 1.6 }) : [];
    }),
  );
}

/** Fitts' line on the left and the speed profile on the right, with one colour for each plugin. */
export function drawFigures(all: readonly Series[]): string {
  const { width, height, left, top, bottom } = CHART;
  const legendTop = top + height + bottom;
  const legend = all.map((series, i) => {
    const y = legendTop + i * LEGEND_ROW_PX;
    const fit = series.speedProfile
      ? `${Math.round(series.interceptMs)} ms + ${Math.round(series.msPerBit)} ms a bit, R² ${series.r2!.toFixed(2)}`
      : 'instant';
    return [
      tag('circle', { cx: left + 4, cy: y - 4, r: 4, fill: colorOf(i) }),
      label(left + 14, y, `${series.label}: ${fit}`),
    ];
  });
  const size = { width: 2 * (width + left) + 32, height: legendTop + all.length * LEGEND_ROW_PX };
  return svgDocument(size, '#fff', drawFitts(all), drawSpeedProfiles(all), legend);
}
