import type { WindowsPort } from '../../ports/index.js';
import { pixelOf, scaleFrame, scaleRect, toLogical } from '../../wayland/outputs.js';
import type { Tree } from '../tree.js';

/** The windows of `layout`, on a screen of physical pixels. Client coordinates stay the window's own. */
export function inPhysicalPixels(layout: WindowsPort, tree: Tree): WindowsPort {
  return {
    ...layout,
    frame: (hwnd) => scaleFrame(tree.scene.outputs, layout.frame(hwnd)),
    info(hwnd) {
      const info = layout.info(hwnd);
      return { ...info, bounds: scaleRect(tree.scene.outputs, 'logical', info.bounds) };
    },
    coverAt: (hwnd, point, input) => layout.coverAt(hwnd, pixelOf(toLogical(tree.scene.outputs, point)), input),
    setBounds: (hwnd, bounds) => layout.setBounds(hwnd, scaleRect(tree.scene.outputs, 'physical', bounds)),
  };
}
