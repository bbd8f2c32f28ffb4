export { MouseButton, NO_CURSOR_RESTORE, dragEnds, wantsCursorRestore } from './contract.js';
export type {
  Hwnd,
  MousePlugin,
  MouseProvider,
  PluginContext,
  PluginProvider,
  Point,
  Rect,
  Sample,
  Step,
} from './contract.js';
export { MousewrightError, type ErrorCode } from './errors.js';
export { nearestPoint, pickPoint } from './geometry.js';
export { fittsTimeMs, minimumJerk, type FittsOptions } from './pointing.js';
export { createRandom } from './random.js';
