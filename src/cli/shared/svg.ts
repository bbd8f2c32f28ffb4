import { tag, type Content } from '../../formats/markup.js';

export function svgDocument(
  { x = 0, y = 0, width, height }: { x?: number; y?: number; width: number; height: number },
  background: string,
  ...content: Content[]
): string {
  const viewBox = `${x} ${y} ${width} ${height}`;
  const attributes = { xmlns: 'http://www.w3.org/2000/svg', width, height, viewBox, 'font-family': 'sans-serif' };
  return tag('svg', attributes, tag('rect', { x, y, width, height, fill: background }), content).source;
}
