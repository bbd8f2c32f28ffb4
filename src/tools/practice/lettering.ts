import type { Point } from '../../contract.js';

/** A glyph is 6 units wide and 8 high. */
export const GLYPH_ADVANCE = 9;

// The letters that the practice window uses. A stroke is a run of digit pairs: x, then y from the top.
const RING = '204051626657482817060211 1120';
const BOWL = '08005061635404';
const GLYPHS: Record<string, string> = {
  A: '083068 1555',
  C: '625140201102061728485766',
  D: '000848576662514000',
  E: '60000868 0454',
  G: '62514020110206172848576664 6434',
  H: '0008 6068 0464',
  I: '1050 3038 1858',
  L: '000868',
  M: '0800356068',
  N: '08006860',
  O: RING,
  P: BOWL,
  R: `${BOWL} 3468`,
  S: '615010010314546567581807',
  T: '0060 3038',
  U: '0006172848576660',
  V: '003860',
  W: '0018335860',
  X: '0068 6008',
  0: RING,
  1: '123038 1858',
  2: '0110506163070868',
  3: '01105061635424 546567581807',
  4: '58500666',
  5: '600004546567581807',
  6: '6150100107185867655404',
  7: '006028',
  8: '14030110506163541405071858676554',
  9: '0718586761501001031464',
};

/** None for a space, or for any other character that has no glyph. */
export function strokesOf(character: string): Point[][] {
  return (GLYPHS[character]?.split(' ') ?? []).map((stroke) =>
    stroke.match(/../g)!.map(([x, y]) => ({ x: Number(x), y: Number(y) })),
  );
}
