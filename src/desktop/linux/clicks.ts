import type { InputPort } from '../ports/index.js';

/** Linux leaves double clicks to each toolkit. These are within the defaults of GTK, Qt and Chromium. */
export const doubleClick: InputPort['doubleClick'] = () => ({ timeMs: 400, distancePx: 2 });
