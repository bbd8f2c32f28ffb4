import { REGION_REFERENCES, type RegionLook } from './table-map-builder.js';

/** The most references that may follow one another. A longer chain than any real one probably goes round. */
export const MAX_REFERENCES = 5;

/** The regions from which more than `MAX_REFERENCES` references follow one another. Every cycle is among them. */
export function findOverlongChains(looks: ReadonlyMap<string, RegionLook>): Set<string> {
  let starts = Array.from(looks, ([name, look]) => ({
    name,
    others: REGION_REFERENCES.map((key) => look[key]).filter((other) => other !== undefined),
  })).filter(({ others }) => others.length > 0);
  // Each pass keeps the regions that refer to one that the pass before kept, and so start a chain that is one longer.
  for (let pass = 0; pass < MAX_REFERENCES; pass++) {
    const kept = new Set(starts.map(({ name }) => name));
    starts = starts.filter(({ others }) => others.some((other) => kept.has(other)));
  }
  return new Set(starts.map(({ name }) => name));
}
