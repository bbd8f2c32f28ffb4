/** Markup that is safe as it stands. Anything else that goes into an element is text. */
export class Markup {
  constructor(readonly source: string) {}
}

type Content = Markup | string | readonly Content[];

function escape(text: string): string {
  // XML has no way to write most control characters, or half a surrogate pair.
  return text
    .replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, '\uFFFD')
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function render(content: Content): string {
  if (content instanceof Markup) return content.source;
  return typeof content === 'string' ? escape(content) : content.map(render).join('');
}

export function element(name: string, attributes: Record<string, string | number>, ...content: Content[]): Markup {
  const value = (raw: string | number): string =>
    typeof raw === 'number' ? String(Math.round(raw * 10) / 10) : escape(raw);
  const head = [name, ...Object.entries(attributes).map(([key, raw]) => `${key}="${value(raw)}"`)].join(' ');
  return new Markup(content.length === 0 ? `<${head}/>\n` : `<${head}>${render(content)}</${name}>\n`);
}

export function svgDocument(
  { x = 0, y = 0, width, height }: { x?: number; y?: number; width: number; height: number },
  background: string,
  ...content: Content[]
): string {
  const viewBox = `${x} ${y} ${width} ${height}`;
  const attributes = { xmlns: 'http://www.w3.org/2000/svg', width, height, viewBox, 'font-family': 'sans-serif' };
  return element('svg', attributes, element('rect', { x, y, width, height, fill: background }), content).source;
}
