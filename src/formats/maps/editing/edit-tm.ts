import type { Size } from '../../../contract.js';
import { RECT_FIELDS } from '../table-map-builder.js';
import { lineEndOf, type RegionDraft } from './edits.js';

/** A region's line, up to its last edge. Only ASCII counts as space here, since the text may be bytes of any encoding. */
const REGION_LINE = /^((?:\uFEFF|ï»¿)?[ \t]*r\$)([^ \t]+)([ \t]+\S+)([ \t]+\S+)([ \t]+\S+)([ \t]+[+-]?\d+)/i;

const linesOf = (text: string): string[] => text.match(/[^\r\n]*(?:\r*\n|\r)|[^\r\n]+/g) ?? [];

/** A map that has no size gets one after its header. */
export function setTmSize(raw: string, { width, height }: Size): string {
  const sizeLine = /^([ \t]*[zZ]\$targetsize[ \t]+)\S+([ \t]+)[+-]?\d+/gm;
  if (raw.search(sizeLine) >= 0)
    return raw.replace(sizeLine, (_, head: string, gap: string) => head + width + gap + height);
  return raw.replace(
    /^(?:\uFEFF|ï»¿)?[ \t]*\.o[sh]db2.*/im,
    (header) => `${header}${lineEndOf(raw)}z$targetsize ${width} ${height}`,
  );
}

/**
 * Changes only the `r$` lines that differ. `raw` is the file with one character for each of its code units,
 * `text` is what that means, and `toRaw` encodes a name.
 */
export function editTm(
  raw: string,
  text: string,
  drafts: readonly RegionDraft[],
  toRaw: (name: string) => string,
): string {
  const news = new Map(drafts.map((draft) => [draft.from, draft]));
  const meant = linesOf(text);
  let lastRegion = -1;
  const lines = linesOf(raw).map((line, i) => {
    const [, name] = /^\s*r\$(\S+)/i.exec(meant[i] ?? '') ?? [];
    if (name === undefined) return line;
    lastRegion = i;
    const draft = news.get(name);
    if (!draft) return '';
    return line.replace(REGION_LINE, (_, head: string, own: string, ...fields: string[]) => {
      // A column keeps its width if the number fits.
      const edges = RECT_FIELDS.map((edge, k) =>
        Number(fields[k]) === draft.rect![edge]
          ? fields[k]!
          : fields[k]!.includes('\t')
            ? `\t${draft.rect![edge]}`
            : ` ${draft.rect![edge]}`.padStart(fields[k]!.length),
      );
      return head + (draft.name === name ? own : toRaw(draft.name)) + edges.join('');
    });
  });
  const lineEnd = lineEndOf(raw);
  const added = drafts.flatMap(({ from, name, rect }) =>
    from === null ? `r$${toRaw(name)} ${RECT_FIELDS.map((edge) => rect![edge]).join(' ')} 0 0 N${lineEnd}` : [],
  );
  const cut = lastRegion < 0 ? lines.length : lastRegion + 1;
  const [head, tail] = [lines.slice(0, cut).join(''), lines.slice(cut).join('')];
  if (added.length === 0) return head + tail;
  // Old tools end a file with Ctrl+Z.
  const body = head.endsWith('\x1a') ? head.slice(0, -1) : head;
  return body + (/[\r\n]$/.test(body) ? '' : lineEnd) + added.join('') + head.slice(body.length) + tail;
}
