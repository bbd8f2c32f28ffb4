import type { Node } from 'jsonc-parser';
import { show } from '../validate.js';
import { JsonFile } from './json.js';
import { RECT_FIELDS, SIZE_FIELDS, define, emptyMap, type TableMap } from './table-map-builder.js';

const VERSION = 1;

/** Reads `{ "version": 1, "regions": {}, "sizes": {}, "strings": {} }`. Only `regions` is needed. */
export function parseJsonMap(text: string, name: string): TableMap {
  const file: JsonFile = new JsonFile(text, name);
  const map = emptyMap();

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

  const sections = file.members(file.root, 'a table map');
  const version = sections.find(([key]) => key === 'version')?.[1];
  if (version && version.value !== VERSION)
    file.fail(version, `version ${show(version.value)} is unknown: this release reads version ${VERSION}`);
  for (const [key, section] of sections) {
    if (key === 'regions') read(section, key, map.regions, (node, what) => numbers(node, what, RECT_FIELDS));
    else if (key === 'sizes') read(section, key, map.sizes, (node, what) => numbers(node, what, SIZE_FIELDS));
    else if (key === 'strings')
      read(section, key, map.strings, (node, what) =>
        node.type === 'string' ? (node.value as string) : file.fail(node, `${what} must be a string`),
      );
    else if (key !== 'version' && key !== '$schema')
      file.fail(section, `${show(key)} is not one of version, regions, sizes, strings`);
  }
  if (!sections.some(([key]) => key === 'regions')) file.fail(file.root, 'it has no "regions"');
  return map;
}
