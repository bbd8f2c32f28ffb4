import type { DesktopAddress } from '../../desktop/desktop.js';
import { openDesktop } from '../../desktop/open.js';
import { serve } from '../threads/thread.js';
import { ListenControl, createFilter, type FilterSetup, type Notice } from './listen-filter.js';

export interface ListenRequest {
  readonly address: DesktopAddress;
  readonly setup: FilterSetup;
}

// A request is answered when the listening has ended.
serve<ListenRequest, null, Notice>(async ({ address, setup }, notify) => {
  const desktop = await openDesktop(address);
  try {
    const control = new ListenControl(setup.control);
    const watch = desktop.watch(createFilter(desktop, setup, notify));
    try {
      notify('ready');
      while (!control.stopped) watch.pump();
    } finally {
      watch.stop();
    }
    return null;
  } finally {
    desktop.close();
  }
});
