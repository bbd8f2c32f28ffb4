import type { Rect } from '../../../contract.js';
import type { RegionLook, TableMap } from '../table-map-builder.js';

/** A region as a file is to have it. */
export interface RegionDraft {
  /** The region's name in the stored file, or null for a new region. */
  readonly from: string | null;
  readonly name: string;
  readonly rect: Rect | null;
  readonly look: Omit<RegionLook, 'image'> | null;
}

export function regionsOf({ regions, looks }: TableMap): RegionDraft[] {
  return [...new Set([...regions.keys(), ...(looks?.keys() ?? [])])].map((name) => {
    const fields = Object.entries(looks?.get(name) ?? {}).filter(([key]) => key !== 'image');
    return {
      from: name,
      name,
      rect: regions.get(name) ?? null,
      look: fields.length > 0 ? Object.fromEntries(fields) : null,
    };
  });
}

export interface Splice {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** The splices must not overlap. */
export function applySplices(text: string, splices: readonly Splice[]): string {
  const sorted = splices.toSorted((a, b) => a.start - b.start);
  const pieces = sorted.map(({ start, text: put }, i) => text.slice(sorted[i - 1]?.end ?? 0, start) + put);
  return pieces.join('') + text.slice(sorted.at(-1)?.end ?? 0);
}

export const lineEndOf = (text: string): string => /\r*\n|\r/.exec(text)?.[0] ?? '\n';
