// The slide pane of LibreOffice Impress 7.4 ignores a drop that is less than 2 px from the drag's first move along either axis.
// So a drag straight down the pane moves nothing, and nor does one that jumps to its end.
import { readFileSync } from 'node:fs';

const CLEARANCE_PX = 2;

/** `SyncPort.dropClearancePx` for a process. */
export function dropClearanceOf(pid: number | null): number {
  try {
    return readFileSync(`/proc/${pid}/maps`, 'latin1').includes('/libsdlo.so') ? CLEARANCE_PX : 0;
  } catch {
    return 0;
  }
}
