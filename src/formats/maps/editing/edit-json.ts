import { isDeepStrictEqual } from 'node:util';
import { createScanner, findNodeAtLocation, type Node } from 'jsonc-parser';
import type { Size } from '../../../contract.js';
import { JsonFile } from '../../json.js';
import { RECT_FIELDS, SIZE_FIELDS, versionFor } from '../table-map-builder.js';
import { applySplices, lineEndOf, type RegionDraft, type Splice } from './edits.js';

const endOf = (node: Node): number => node.offset + node.length;
const replace = (node: Node, text: string): Splice => ({ start: node.offset, end: endOf(node), text });
const insert = (at: number, text: string): Splice => ({ start: at, end: at, text });
const rootOf = (text: string): Node => new JsonFile(text, 'The map').root;
const sectionOf = (text: string): Node => findNodeAtLocation(rootOf(text), ['regions'])!;

function write({ rect, look }: RegionDraft): string {
  const list = rect && `[${RECT_FIELDS.map((edge) => rect[edge]).join(', ')}]`;
  if (!look) return list!;
  const fields = Object.entries(look).map(
    ([key, value]) =>
      `"${key}": ${JSON.stringify(key === 'color' ? `#${value.toString(16).padStart(6, '0')}` : value)}`,
  );
  return `{ ${[...fields, ...(list ? [`"rect": ${list}`] : [])].join(', ')} }`;
}

/** Where the comma after a node is, past any comments. */
function commaAfter(text: string, node: Node): number | null {
  const scanner = createScanner(text, true);
  scanner.setPosition(endOf(node));
  scanner.scan();
  return text[scanner.getTokenOffset()] === ',' ? scanner.getTokenOffset() : null;
}

function remove(text: string, member: Node): Splice[] {
  const comma = commaAfter(text, member);
  const end = comma === endOf(member) ? comma + 1 : endOf(member);
  const [before, after] = [
    /[^\r\n]*$/.exec(text.slice(Math.max(0, member.offset - 200), member.offset))![0],
    /^[ \t]*(\r*\n|\r)?/.exec(text.slice(end, end + 200))!,
  ];
  const alone = before.trim() === '' && after[1] !== undefined;
  const own = {
    start: member.offset - (alone ? before.length : 0),
    end: end + (alone || !after[1] ? after[0].length : 0),
    text: '',
  };
  return comma !== null && comma >= own.end ? [own, { start: comma, end: comma + 1, text: '' }] : [own];
}

function change(member: Node, old: RegionDraft, draft: RegionDraft): Splice[] {
  const [key, value] = member.children as [Node, Node];
  const renaming = draft.name === old.name ? [] : [replace(key, JSON.stringify(draft.name))];
  if (!isDeepStrictEqual(old.look, draft.look) || !old.rect !== !draft.rect)
    return [...renaming, replace(value, write(draft))];
  const rect = findNodeAtLocation(value, ['rect']) ?? value;
  const edges = RECT_FIELDS.flatMap((edge, i) =>
    old.rect?.[edge] === draft.rect?.[edge]
      ? []
      : replace(findNodeAtLocation(rect, [rect.type === 'array' ? i : edge])!, String(draft.rect![edge])),
  );
  return [...renaming, ...edges];
}

/** Adds members at the end of an object, and leaves a comma after the last only if there was one. */
function append(text: string, object: Node, members: readonly string[], trailingComma: boolean): string {
  const last = object.children!.at(-1);
  const comma = last ? commaAfter(text, last) : null;
  if (members.length === 0)
    return comma === null || trailingComma ? text : text.slice(0, comma) + text.slice(comma + 1);
  const indentAt = (at: number): string =>
    /^[ \t]*/.exec(text.slice(Math.max(text.lastIndexOf('\n', at), text.lastIndexOf('\r', at)) + 1))![0];
  const [outer, lineEnd] = [indentAt(object.offset), lineEndOf(text)];
  const indent = last && indentAt(last.offset) !== outer ? indentAt(last.offset) : outer + (outer || '  ');
  const at = text.slice(0, endOf(object) - 1).trimEnd().length;
  const closing = /[\r\n]/.test(text.slice(at, endOf(object))) ? '' : lineEnd + outer;
  const added = members.map((member) => lineEnd + indent + member).join(',') + (trailingComma ? ',' : '') + closing;
  return applySplices(text, [...(last && comma === null ? [insert(endOf(last), ',')] : []), insert(at, added)]);
}

/** Puts a member before another, with the same spacing. */
function insertBefore(text: string, next: Node, member: string): Splice {
  const spacing = text.slice(text.slice(0, next.offset).trimEnd().length, next.offset);
  return insert(next.offset, `${member},${spacing}`);
}

export function setJsonSize(text: string, size: Size): string {
  const member = `"targetsize": [${size.width}, ${size.height}]`;
  const sizes = findNodeAtLocation(rootOf(text), ['sizes']);
  if (!sizes) return applySplices(text, [insertBefore(text, sectionOf(text).parent!, `"sizes": { ${member} }`)]);
  const old = findNodeAtLocation(sizes, ['targetsize']);
  if (!old) return append(text, sizes, [member], false);
  return applySplices(
    text,
    SIZE_FIELDS.map((side, i) =>
      replace(findNodeAtLocation(old, [old.type === 'array' ? i : side])!, String(size[side])),
    ),
  );
}

function raiseVersion(text: string, least: number): string {
  const root = rootOf(text);
  const version = findNodeAtLocation(root, ['version']);
  if ((version?.value ?? 1) >= least) return text;
  return applySplices(text, [
    version ? replace(version, String(least)) : insertBefore(text, root.children![0]!, `"version": ${least}`),
  ]);
}

/** Changes only what differs, so that comments, order and layout stay. */
export function editJson(text: string, before: readonly RegionDraft[], drafts: readonly RegionDraft[]): string {
  const [olds, news] = [before, drafts].map((list) => new Map(list.map((region) => [region.from, region])));
  const members = sectionOf(text).children!;
  const trailingComma = members.length > 0 && commaAfter(text, members.at(-1)!) !== null;
  const changed = applySplices(
    text,
    members.flatMap((member) => {
      const name = member.children![0]!.value as string;
      return news!.has(name) ? change(member, olds!.get(name)!, news!.get(name)!) : remove(text, member);
    }),
  );
  const added = drafts
    .filter(({ from }) => from === null)
    .map((draft) => `${JSON.stringify(draft.name)}: ${write(draft)}`);
  const whole = append(changed, sectionOf(changed), added, trailingComma);
  return raiseVersion(whole, versionFor(drafts.flatMap(({ look }) => look ?? [])));
}
