import { MousewrightError } from '../../errors.js';
import { Bus, type Ref } from '../linux/bus.js';
import { loadLibdbus, type Libdbus } from '../linux/libdbus.js';
import { sessionBusAddress } from '../linux/session.js';
import { START_LIMIT_MS } from './protocol.js';

const LAUNCHER: Ref = ['org.a11y.Bus', '/org/a11y/bus'];

/** Calls a method of the daemon or the registry once for each argument. */
export function callWithEach<T>(bus: Bus, to: Ref, method: string, args: readonly string[]): (T | null)[] {
  const calls = args.map((arg) => ({ to, method, args: [arg] }));
  return bus.callAll<T>(calls, START_LIMIT_MS);
}

export const askSessionBus = (session: Bus): string | null =>
  session.call({ to: LAUNCHER, method: 'org.a11y.Bus.GetAddress' }, START_LIMIT_MS);

function askSession(dbus: Libdbus): string | null {
  const address = sessionBusAddress();
  const session = address ? Bus.open(dbus, address, START_LIMIT_MS) : null;
  try {
    return session && askSessionBus(session);
  } finally {
    session?.close();
  }
}

/** A new connection to the accessibility bus. `ownAddress` is the one that the desktop itself names, if it does. */
export function openAccessibilityBus(ownAddress: string | null = null): Bus {
  const dbus = loadLibdbus();
  if (!dbus) throw new MousewrightError('UNSUPPORTED', 'Names need libdbus-1.so.3. Install dbus and at-spi2-core.');
  for (const addressOf of [() => ownAddress, () => process.env.AT_SPI_BUS_ADDRESS, () => askSession(dbus)]) {
    const address = addressOf();
    const bus = address && Bus.open(dbus, address, START_LIMIT_MS);
    if (bus) return bus;
  }
  throw new MousewrightError(
    'UNSUPPORTED',
    'There is no accessibility bus, which names need. Install at-spi2-core, and run the program and this one in a D-Bus session, such as under dbus-run-session.',
  );
}
