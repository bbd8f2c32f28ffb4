import { childrenOf } from '../../linux/child-processes.js';
import { processName } from '../../linux/processes.js';
import { isNative } from '../handles.js';
import { waitUntilIdle, type Route } from '../readers.js';

/** `compositorPid` is null where its process ids are not ours. It may start XWayland only when an X program needs that. */
export function createRoute(compositorPid: number | null, waitForInput: () => void, roundTrip: () => void): Route {
  const isXwayland = (pid: number): boolean => processName(pid) === 'Xwayland';
  return {
    pidOf: ({ pid }) => (compositorPid === null ? null : pid),
    flush(recipient) {
      waitForInput();
      roundTrip();
      if (recipient && !isNative(recipient.hwnd) && compositorPid !== null)
        waitUntilIdle(childrenOf(compositorPid).filter(isXwayland));
    },
    catchUp: roundTrip,
  };
}
