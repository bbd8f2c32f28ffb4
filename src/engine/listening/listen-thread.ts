import { need, type Address, type Watch } from '../../desktop/ports/index.js';
import { openDesktop } from '../../desktop/registry.js';
import { serve } from '../../thread.js';
import { ListenControl, createFilter, type FilterSetup, type Notice } from './listen-filter.js';

export interface ListenRequest {
  readonly address: Address;
  readonly setup: FilterSetup;
}

const PUMP_MS = 10;

// A request is answered when the listening has ended.
serve<ListenRequest, void, Notice>(async ({ address, setup }, notify) => {
  const desktop = await openDesktop(address);
  const control = new ListenControl(setup.control);
  let watch: Watch | undefined;
  try {
    watch = need(desktop, 'listener').watch(createFilter(desktop, setup, notify), { devices: true });
    notify('ready');
    while (!control.stopped) watch.pump(PUMP_MS);
  } finally {
    watch?.stop();
    desktop.close();
  }
});
