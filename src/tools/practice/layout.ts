import type { Rect, Size } from '../../contract.js';
import { clamp } from '../../geometry.js';

export const PRACTICE_TITLE = 'Practice table';
export const PRACTICE_SIZE: Size = { width: 640, height: 400 };

export const BUTTONS = {
  one: { left: 40, top: 100, right: 179, bottom: 149 },
  two: { left: 460, top: 100, right: 599, bottom: 149 },
  three: { left: 250, top: 200, right: 389, bottom: 249 },
} satisfies Record<string, Rect>;

export const NAMED_BUTTON = { name: 'Three', rect: BUTTONS.three };

export const DOT: Rect = { left: 560, top: 225, right: 560, bottom: 225 };
export const SLIDER: Rect = { left: 60, top: 320, right: 560, bottom: 320 };

const REGIONS: Record<string, Rect> = {
  ...BUTTONS,
  dot: DOT,
  sliderUp: { ...SLIDER, right: 460 },
  sliderDown: { ...SLIDER, left: 460, right: 260 },
};

/** The practice window's table map, in its JSON form. */
export const PRACTICE_MAP: string = JSON.stringify({ regions: REGIONS, sizes: { targetsize: PRACTICE_SIZE } });

/** 0 to 100. */
export const sliderValue = (x: number): number =>
  clamp(Math.round((100 * (x - SLIDER.left)) / (SLIDER.right - SLIDER.left)), 0, 100);
