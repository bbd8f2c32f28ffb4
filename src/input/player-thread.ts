import type { Desktop, DesktopAddress } from '../desktop/desktop.js';
import { openDesktop, primeDesktop } from '../desktop/open.js';
import type { Job, Outcome } from '../engine/job.js';
import { playJob } from '../engine/playback.js';
import { SharedState } from '../engine/threads/shared-state.js';
import { serve } from '../engine/threads/thread.js';

/** Without a job it only opens the desktop. After `'close'` the thread can serve another host. */
export type PlayerRequest = { address: DesktopAddress; buffer: SharedArrayBuffer; job: Job | null } | 'close';

let opened: Desktop | null = null;

serve<PlayerRequest, Outcome | null, number>(async (request, notify) => {
  if (request === 'close') {
    opened?.close();
    return (opened = null);
  }
  const { address, buffer, job } = request;
  if (!opened) primeDesktop((opened = await openDesktop(address)));
  const desktop = opened;
  const shared = new SharedState(buffer);
  return job && shared.whilePlaying(() => playJob(desktop, shared, job, notify));
});
