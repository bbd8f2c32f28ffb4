import type { Address } from '../../desktop/ports/backend.js';
import { need } from '../../desktop/ports/desktop.js';
import { openDesktop } from '../../desktop/registry.js';
import { serve } from '../../thread.js';
import { ListenControl, createFilter, type FilterSetup, type Notice } from './listen-filter.js';

export interface ListenRequest {
  readonly address: Address;
  readonly setup: FilterSetup;
}

// A request is answered when the listening has ended.
serve<ListenRequest, null, Notice>(async ({ address, setup }, notify) => {
  const desktop = await openDesktop(address);
  try {
    const control = new ListenControl(setup.control);
    const watch = need(desktop, 'listener').watch(createFilter(desktop, setup, notify));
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
