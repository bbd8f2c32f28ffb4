/** Markup that is safe as it stands. Anything else that goes into an element is text. */
export class Markup {
  constructor(readonly source: string) {}
}

export type Content = Markup | string | readonly Content[];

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

export function tag(name: string, attributes: Record<string, string | number>, ...content: Content[]): Markup {
  const value = (raw: string | number): string =>
    typeof raw === 'number' ? String(Math.round(raw * 10) / 10) : escape(raw);
  const head = [name, ...Object.entries(attributes).map(([key, raw]) => `${key}="${value(raw)}"`)].join(' ');
  return new Markup(content.length === 0 ? `<${head}/>\n` : `<${head}>${render(content)}</${name}>\n`);
}
