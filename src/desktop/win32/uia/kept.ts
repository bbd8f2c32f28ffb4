// A window's elements by their keys, so that one of them can be read again without a search.
import { createHash } from 'node:crypto';
import { release, type ComObject } from './automation.js';
import { CONTROL_TYPE } from './constants.js';
import type { Fetched, Fetcher } from './fetcher.js';
import type { Properties, Snapshot } from './protocol.js';

/** An element's RuntimeId as a key. Null if it has none. */
export const idOf = ({ RuntimeId: id, ControlType: type }: Properties): string | null =>
  id?.length ? `${id.join('.')}:${type}` : null;

/** Two elements with one RuntimeId and one look are one element, which its provider lists in two places. */
export const lookOf = ({ Name, BoundingRectangle }: Properties): string => `${BoundingRectangle} ${Name}`;

export class KeptElements {
  private readonly elements: Map<string, { readonly element: ComObject; readonly parent: string | null }> = new Map();
  /** The RuntimeIds that have been seen on different elements. */
  private readonly repeated: Set<string> = new Set();

  get size(): number {
    return this.elements.size;
  }

  /** The keys of the element's ancestors from the outermost on, and then its own. Empty for one that is not kept. */
  pathTo(key: string): string[] {
    const path: string[] = [];
    for (let each: string | null = key; each !== null && !path.includes(each); each = this.elements.get(each)!.parent) {
      if (!this.elements.has(each)) return [];
      path.unshift(each);
    }
    return path;
  }

  elementOf(key: string): ComObject {
    return this.elements.get(key)!.element;
  }

  /** Takes the elements over from `fetcher`. A root that is kept already has `rootKey`. */
  keep(fetcher: Fetcher, root: Fetched, rootKey?: string): Snapshot {
    this.noteRepeats(root, new Map());
    const done = new Set<string>();
    const visit = ({ element, properties, children }: Fetched, key: string, parent: Snapshot | null): Snapshot => {
      // Of two places of an option, the one in its combo box counts.
      if (!done.has(key) || parent?.ControlType === CONTROL_TYPE.ComboBox) {
        const old = this.elements.get(key);
        this.elements.set(key, { element: fetcher.take(element), parent: parent?.key ?? old?.parent ?? null });
        release(old?.element ?? null);
      }
      done.add(key);
      const own = { ...properties, key, children: [] as Snapshot[] };
      const keys = this.keysOf(children, key);
      own.children = children.map((child, i) => visit(child, keys[i]!, own));
      return own;
    };
    return visit(root, rootKey ?? idOf(root.properties) ?? 'root', null);
  }

  close(): void {
    for (const { element } of this.elements.values()) release(element);
    this.elements.clear();
  }

  private noteRepeats({ properties, children }: Fetched, looks: Map<string, string>): void {
    const [id, look] = [idOf(properties), lookOf(properties)];
    if (id !== null && (looks.get(id) ?? look) !== look) this.repeated.add(id);
    if (id !== null) looks.set(id, look);
    for (const child of children) this.noteRepeats(child, looks);
  }

  /** Without a RuntimeId of its own, an element goes by its parent and by what it is. Only twins go by their order. */
  private keysOf(siblings: readonly Fetched[], parentKey: string): string[] {
    const counts = new Map<string, number>();
    return siblings.map(({ properties }) => {
      const id = idOf(properties);
      if (id !== null && !this.repeated.has(id)) return id;
      const kind = JSON.stringify([parentKey, properties.ControlType, properties.AutomationId, properties.Name]);
      counts.set(kind, (counts.get(kind) ?? 0) + 1);
      return `${createHash('sha256').update(kind).digest('base64url').slice(0, 16)}/${counts.get(kind)}`;
    });
  }
}
