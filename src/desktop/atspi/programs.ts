import { MousewrightError } from '../../errors.js';
import { Bus, DAEMON, type Ref } from '../linux/bus.js';
import { loadLibdbus, type Libdbus } from '../linux/libdbus.js';
import { sessionBusAddress } from '../linux/session.js';
import { REGISTRY } from './protocol.js';
import { Reader } from './reader.js';

const LAUNCHER: Ref = ['org.a11y.Bus', '/org/a11y/bus'];
/** The bus and its registry start when they are first asked for. */
export const START_LIMIT_MS = 5000;

function askSession(dbus: Libdbus): string | null {
  const address = sessionBusAddress();
  const session = address ? Bus.open(dbus, address, START_LIMIT_MS) : null;
  try {
    return session?.call({ to: LAUNCHER, method: 'org.a11y.Bus.GetAddress' }, START_LIMIT_MS) ?? null;
  } finally {
    session?.close();
  }
}

/** The accessibility bus, and the programs on it. `ownAddress` gives the bus that the desktop itself names, if it does. */
export class Programs {
  private connection: Bus | null = null;
  /** A connection's name is never used again, so its process is asked for once. */
  private pids: Map<string, number | null> = new Map();

  constructor(private readonly ownAddress: () => string | null) {}

  get bus(): Bus {
    if (this.connection?.connected) return this.connection;
    this.close();
    const dbus = loadLibdbus();
    if (!dbus) throw new MousewrightError('UNSUPPORTED', 'Names need libdbus-1.so.3. Install dbus and at-spi2-core.');
    for (const addressOf of [this.ownAddress, () => process.env.AT_SPI_BUS_ADDRESS, () => askSession(dbus)]) {
      const address = addressOf();
      if (address && (this.connection = Bus.open(dbus, address, START_LIMIT_MS))) return this.connection;
    }
    throw new MousewrightError(
      'UNSUPPORTED',
      'There is no accessibility bus, which names need. Install at-spi2-core, and run the program and this one in a D-Bus session, such as under dbus-run-session.',
    );
  }

  /** Only the daemon and the registry are asked, so that a program that hangs holds nothing up. */
  list(): { root: Ref; pid: number | null }[] {
    const { bus } = this;
    const roots = new Reader(bus, START_LIMIT_MS).one(REGISTRY, 'children') ?? [];
    const fresh = roots.map(([name]) => name).filter((name) => !this.pids.has(name));
    const method = 'org.freedesktop.DBus.GetConnectionUnixProcessID';
    const pids = bus.callAll<number>(
      fresh.map((name) => ({ to: DAEMON, method, args: [name] })),
      START_LIMIT_MS,
    );
    this.pids = new Map(roots.map(([name]) => [name, this.pids.get(name) ?? pids[fresh.indexOf(name)] ?? null]));
    return roots.map((root) => ({ root, pid: this.pids.get(root[0])! }));
  }

  /** The top-level objects of a process. */
  topsOf(reader: Reader, pid: number | null): Ref[] {
    const roots = this.list().flatMap((program) => (pid !== null && program.pid === pid ? [program.root] : []));
    return reader.ask(roots, 'children').flatMap(({ children }) => children ?? []);
  }

  close(): void {
    this.connection?.close();
    this.connection = null;
    this.pids.clear();
  }
}
