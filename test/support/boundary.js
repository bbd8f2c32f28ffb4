import { openWrappedHost } from '../../dist/src/host/open.js';

/** Opens a host whose engine runs on this thread, where a test can replace the system's functions. */
export const onThisThread = (options) => openWrappedHost(options, { desktop: (real) => ({ ...real, address: null }) });
