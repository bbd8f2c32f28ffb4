import path from 'node:path';
import type { Node } from 'jsonc-parser';
import { ROLES, type Role } from '../../roles.js';
import { show } from '../../validate.js';
import { JsonFile } from '../json.js';
import { MAX_REFERENCES, findOverlongChains } from './references.js';
import {
  define,
  emptyMap,
  namesElement,
  RECT_FIELDS,
  REGION_REFERENCES,
  SIZE_FIELDS,
  STATE_FIELDS,
  versionFor,
  type RegionLook,
  type TableMap,
} from './table-map-builder.js';

const VERSIONS = [1, 2, 3];
const TEXT_FIELDS = ['name', 'id', ...REGION_REFERENCES];
const LOOK_FIELDS = [
  'rect',
  'picture',
  'color',
  'tolerance',
  'name',
  'role',
  'id',
  ...STATE_FIELDS,
  ...REGION_REFERENCES,
];

/** A picture's path from the map's folder if it lies in there, and else its bare name. */
function suggestRelativePath(picture: string, mapName: string): string {
  const folder = `${path.resolve(mapName, '..').replaceAll('\\', '/')}/`;
  return picture.startsWith(folder) ? picture.slice(folder.length) : path.posix.basename(picture);
}

/** Reads `{ "version": 2, "regions": {}, "sizes": {}, "strings": {} }`. Only `regions` is needed. */
export function parseJsonMap(text: string, name: string): TableMap {
  const file: JsonFile = new JsonFile(text, name);
  const map = emptyMap();
  const looks = new Map<string, RegionLook>();
  const references: { name: string; node: Node; other: string }[] = [];

  /** An object with these fields, or a list of their values. */
  function numbers<Field extends string>(node: Node, what: string, fields: readonly Field[]): Record<Field, number> {
    const given =
      node.type === 'array' ? node.children!.map((child, i) => [fields[i], child] as const) : file.members(node, what);
    const values = fields.map((field) => given.find(([key]) => key === field)?.[1].value as unknown);
    if (given.length !== fields.length || !values.every((value) => typeof value === 'number')) {
      file.fail(node, `${what} must have just the numbers ${fields.join(', ')}`);
    }
    return Object.fromEntries(fields.map((field, i) => [field, values[i]])) as Record<Field, number>;
  }

  function read<T>(
    section: Node,
    title: string,
    entries: Map<string, T>,
    value: (node: Node, what: string) => T,
  ): void {
    for (const [key, node] of file.members(section, title))
      define(entries, key, value(node, show(key)), (cause) => file.fail(node, cause));
  }

  function field(node: Node, what: string, key: string): RegionLook {
    const { value } = node as { value: unknown };
    if (TEXT_FIELDS.includes(key))
      return typeof value === 'string' ? { [key]: value } : file.fail(node, `${what} must have a string as its ${key}`);
    if ((STATE_FIELDS as readonly string[]).includes(key))
      return typeof value === 'boolean'
        ? { [key]: value }
        : file.fail(node, `${what} must have true or false as its ${key}`);
    if (key === 'role')
      return ROLES.includes(value as Role)
        ? { role: value as Role }
        : file.fail(node, `${what} must have one of the roles ${ROLES.join(', ')}`);
    if (key === 'tolerance')
      return Number.isInteger(value) && Number(value) >= 0 && Number(value) <= 255
        ? { tolerance: Number(value) }
        : file.fail(node, `${what} must have a tolerance from 0 to 255, as a number without quotes`);
    if (key === 'color')
      return typeof value === 'string' && /^#[\da-f]{6}$/i.test(value)
        ? { color: parseInt(value.slice(1), 16) }
        : file.fail(node, `${what} must have a color such as "#128456"`);
    const picture = typeof value === 'string' ? path.posix.normalize(value.replaceAll('\\', '/')) : '';
    if (!value || !picture || picture.includes('\0')) file.fail(node, `${what} must have a path as its picture`);
    if (/^(\/|[a-z]:|file:)/i.test(picture))
      file.fail(
        node,
        `${what} has the absolute path ${show(value)}, and a map has to work wherever it is moved. Keep the picture inside the map's folder, and give its path from there, such as ${show(suggestRelativePath(picture, name))}`,
      );
    if (/^\.\.(\/|$)|:/.test(picture))
      file.fail(node, `${what} must have its picture inside the map's folder, not at ${show(value)}`);
    return { picture };
  }

  /** A region is a rect. In version 2 it can also be an object with a rect, an appearance or both. */
  function readRegion(name: string, node: Node): void {
    const what = show(name);
    const fail = (cause: string): never => file.fail(node, cause);
    const members = node.type === 'object' ? file.members(node, what) : [];
    if (!members.some(([key]) => LOOK_FIELDS.includes(key)))
      return define(map.regions, name, numbers(node, what, RECT_FIELDS), fail);
    if (!hasQueries)
      fail(`${what} must have just the numbers ${RECT_FIELDS.join(', ')}, unless the map has "version": 2`);
    const look: RegionLook = {};
    for (const [key, value] of members) {
      if (!LOOK_FIELDS.includes(key)) file.fail(value, `${show(key)} is not one of ${LOOK_FIELDS.join(', ')}`);
      if (key === 'rect') define(map.regions, name, numbers(value, what, RECT_FIELDS), fail);
      else Object.assign(look, field(value, what, key));
    }
    const { picture, color, tolerance } = look;
    const naming = namesElement(look) || undefined;
    if (version!.value < 3 && versionFor([look]) > version!.value)
      fail(`${what} has a field or a role that needs "version": 3`);
    for (const key of REGION_REFERENCES) if (look[key] !== undefined) references.push({ name, node, other: look[key] });
    const ways = [picture, color, naming].filter((way) => way !== undefined).length;
    if (ways > 1) fail(`${what} must have only one of a picture, a color, and a name or role`);
    if ((picture ?? naming) === undefined && !map.regions.has(name))
      fail(`${what} must have a rect or a picture, or a name or role`);
    if (tolerance !== undefined && (picture ?? color) === undefined)
      fail(`${what} has a tolerance, and no picture or color for it`);
    if (ways === 0 && Object.keys(look).length > 0)
      fail(`${what} must have a picture, a color, a name or a role to go with its other fields`);
    if (ways > 0) define(looks, name, look, fail);
  }

  const sections = file.members(file.root, 'a table map');
  const version = sections.find(([key]) => key === 'version')?.[1];
  const hasQueries = version?.value === 2 || version?.value === 3;
  if (version?.type === 'string' && VERSIONS.includes(Number(version.value)))
    file.fail(version, `the version is in quotes, and must be a number. Write "version": ${Number(version.value)}`);
  if (version && !VERSIONS.includes(version.value as number))
    file.fail(
      version,
      `version ${show(version.value)} is unknown: this release reads versions ${VERSIONS.slice(0, -1).join(', ')} and ${VERSIONS.at(-1)}`,
    );
  for (const [key, section] of sections) {
    if (key === 'regions') for (const member of file.members(section, key)) readRegion(...member);
    else if (key === 'sizes') read(section, key, map.sizes, (node, what) => numbers(node, what, SIZE_FIELDS));
    else if (key === 'strings')
      read(section, key, map.strings, (node, what) =>
        node.type === 'string' ? (node.value as string) : file.fail(node, `${what} must be a string`),
      );
    else if (key !== 'version' && key !== '$schema')
      file.fail(section, `${show(key)} is not one of version, regions, sizes, strings`);
  }
  if (!sections.some(([key]) => key === 'regions')) file.fail(file.root, 'it has no "regions"');
  const overlong = findOverlongChains(looks);
  for (const { name: own, node, other } of references) {
    if (!looks.has(other) && !map.regions.has(other))
      file.fail(node, `${show(own)} names the region ${show(other)}, which the map lacks`);
    if (overlong.has(own))
      file.fail(
        node,
        `${show(own)} names regions that lead back to themselves, or on through more than ${MAX_REFERENCES}`,
      );
  }
  return hasQueries ? { ...map, looks } : map;
}
