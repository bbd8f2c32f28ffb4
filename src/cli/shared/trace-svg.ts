import type { Point, Rect, Size } from '../../contract.js';
import { tag, type Markup } from '../../formats/markup.js';
import { heightOf, widthOf } from '../../geometry.js';
import { COLORS, INK, label, polyline, svgDocument } from './svg.js';

/** A point of the window at `t` ms into its action. */
export interface TracePoint extends Point {
  readonly type: 'start' | 'move' | 'down' | 'up';
  readonly t: number;
}

export interface Trace {
  readonly plugin: string;
  readonly actions: readonly {
    readonly action: 'click' | 'drag';
    readonly rect: Rect;
    readonly samples: readonly TracePoint[];
  }[];
}

const PANEL = { width: 440, gap: 24, top: 44, chartHeight: 130 };
const SLICE_MS = 24;

/** Speed in px/ms against time, in slices long enough to smooth whole pixels away. A warp takes no time, so it has no speed. */
function speeds(samples: readonly TracePoint[]): Point[] {
  const distances = Array<number>(Math.ceil(samples.at(-1)!.t / SLICE_MS)).fill(0);
  samples.slice(1).forEach(({ x, y, t }, i) => {
    const before = samples[i]!;
    if (t > before.t) distances[Math.ceil(t / SLICE_MS) - 1]! += Math.hypot(x - before.x, y - before.y);
  });
  return [
    { x: 0, y: 0 },
    ...distances.map((distance, i) => ({ x: (i + 0.5) * SLICE_MS, y: distance / SLICE_MS })),
    { x: distances.length * SLICE_MS, y: 0 },
  ];
}

function drawPaths({ actions }: Trace, scale: number): Markup[] {
  return actions.flatMap(({ rect, samples }, i) => {
    const color = COLORS[i % COLORS.length]!;
    const points = samples.map(({ type, x, y }) => ({ type, x: x * scale, y: y * scale }));
    const box = {
      x: rect.left * scale,
      y: rect.top * scale,
      width: widthOf(rect) * scale,
      height: heightOf(rect) * scale,
    };
    return [
      tag('rect', { ...box, fill: color, 'fill-opacity': 0.1, stroke: color, 'stroke-opacity': 0.6 }),
      polyline(points, { stroke: color, 'stroke-opacity': 0.4, 'stroke-dasharray': '3 3' }),
      ...points.map(({ type, x, y }) =>
        tag(
          'circle',
          type === 'down' ? { cx: x, cy: y, r: 4, fill: 'none', stroke: INK } : { cx: x, cy: y, r: 1.4, fill: color },
        ),
      ),
    ];
  });
}

function drawSpeeds({ actions }: Trace, longestMs: number): Markup[] {
  const most = {
    x: longestMs,
    y: actions.flatMap(({ samples }) => speeds(samples)).reduce((top, { y }) => Math.max(top, y), 0.1),
  };
  const { width, chartHeight } = PANEL;
  const place = ({ x, y }: Point): Point => ({ x: (x / most.x) * width, y: chartHeight * (1 - y / most.y) });
  const totalMs = actions.reduce((sum, { samples }) => sum + samples.at(-1)!.t, 0);
  return [
    tag('path', { d: `M0,0 V${chartHeight} H${width}`, fill: 'none', stroke: '#9aa7b3' }),
    ...actions.map(({ samples }, i) =>
      polyline(speeds(samples).map(place), { stroke: COLORS[i % COLORS.length]!, 'stroke-width': 1.6 }),
    ),
    label(0, -8, `speed, up to ${Math.round(most.y * 1000)} px/s`),
    label(width, -8, `${actions.length} actions in ${Math.round(totalMs)} ms`, { 'text-anchor': 'end' }),
    label(0, chartHeight + 15, '0'),
    label(width, chartHeight + 15, `${Math.round(most.x)} ms into each action`, { 'text-anchor': 'end' }),
  ];
}

/** One column for each plugin: its paths above, its speed curves below, all on one time axis. */
export function drawTraces(traces: readonly Trace[], window: Size): string {
  const { width, gap, top, chartHeight } = PANEL;
  const scale = width / window.width;
  const mapHeight = window.height * scale;
  const curves = traces.flatMap(({ actions }) => actions.flatMap(({ samples }) => speeds(samples)));
  const longestMs = curves.reduce((longest, { x }) => Math.max(longest, x), 1);
  const columns = traces.map((trace, i) =>
    tag(
      'g',
      { transform: `translate(${gap + i * (width + gap)} ${top})` },
      label(0, -14, trace.plugin, { 'font-size': 16, 'font-weight': 'bold' }),
      label(width, -14, 'dots are moves, rings are presses', { 'text-anchor': 'end' }),
      tag('rect', { width, height: mapHeight, rx: 6, fill: '#f3f6f8' }),
      drawPaths(trace, scale),
      tag('g', { transform: `translate(0 ${mapHeight + 36})` }, drawSpeeds(trace, longestMs)),
    ),
  );
  return svgDocument(
    { width: gap + traces.length * (width + gap), height: Math.ceil(top + mapHeight + chartHeight + 66) },
    '#fff',
    columns,
  );
}
