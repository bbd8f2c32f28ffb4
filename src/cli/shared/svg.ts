import type { Point } from '../../contract.js';
import { tag, type Content, type Markup } from '../../formats/markup.js';

export const COLORS = ['#0b7285', '#c2410c', '#6d28d9', '#15803d', '#be185d'];
export const INK = '#33404d';

export const label = (x: number, y: number, text: string, more: Record<string, string | number> = {}): Markup =>
  tag('text', { x, y, 'font-size': 11, fill: INK, ...more }, text);
export const polyline = (points: readonly Point[], attributes: Record<string, string | number>): Markup =>
  tag('polyline', {
    points: points.map(({ x, y }) => `${x.toFixed(1)},${y.toFixed(1)}`).join(' '),
    fill: 'none',
    ...attributes,
  });

export function svgDocument(
  { x = 0, y = 0, width, height }: { x?: number; y?: number; width: number; height: number },
  background: string,
  ...content: Content[]
): string {
  const viewBox = `${x} ${y} ${width} ${height}`;
  const attributes = { xmlns: 'http://www.w3.org/2000/svg', width, height, viewBox, 'font-family': 'sans-serif' };
  return tag('svg', attributes, tag('rect', { x, y, width, height, fill: background }), content).source;
}
