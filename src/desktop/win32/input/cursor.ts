import type { Point } from '../../../contract.js';
import { MousewrightError } from '../../../errors.js';
import { samePoint } from '../../../geometry.js';
import { physically } from '../dpi.js';
import { readPoint, user32 } from '../libs/index.js';
import { cursorInWineMenu } from '../wine/cursor.js';
import { withoutEcho } from '../wine/echo.js';

function readCursor(expected?: Point): Point {
  const values = new Int32Array(2);
  if (!user32.GetCursorPos(values))
    throw new MousewrightError(
      'INPUT_BLOCKED',
      'The cursor cannot be read: the desktop is probably locked. Unlock it.',
    );
  const point = readPoint(values);
  return expected && samePoint(point, expected) ? point : (cursorInWineMenu() ?? point);
}

export const cursor = (expected?: Point): Point => withoutEcho(() => physically(() => readCursor(expected)), expected);
