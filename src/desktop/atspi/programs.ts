import { isRefusal } from '../../errors.js';
import { DAEMON, type Bus, type Ref } from '../linux/bus.js';
import { inputBlocked } from '../ports/index.js';
import { callWithEach } from './connect.js';
import { REGISTRY, ROOT_PATH, START_LIMIT_MS } from './protocol.js';
import { Reader } from './reader.js';

/** Runs `read`, giving null if there is no bus, or a program does not answer in time. */
export function unlessSilent<T>(read: () => T): T | null {
  try {
    return read();
  } catch (error) {
    if (isRefusal(error) && ['UNSUPPORTED', 'INPUT_BLOCKED', 'TIMEOUT'].includes(error.code)) return null;
    throw error;
  }
}

const pidsOf = (bus: Bus, connections: readonly string[]): (number | null)[] =>
  callWithEach<number>(bus, DAEMON, 'org.freedesktop.DBus.GetConnectionUnixProcessID', connections);

/** The registry's silence is told apart from that of a program. */
function askRegistry(bus: Bus): Ref[] | null {
  try {
    return new Reader(bus, START_LIMIT_MS).one(REGISTRY, 'children');
  } catch (error) {
    if (!isRefusal(error) || error.code !== 'INPUT_BLOCKED') throw error;
    throw inputBlocked(
      'the registry of the accessibility bus, at-spi2-registryd, does not answer. It is suspended or hung',
    );
  }
}

/** The accessibility bus, and the programs on it. */
export class Programs {
  /** Whether the registry has answered the latest `list`. */
  hasRegistry: boolean = true;
  private connection: Bus | null = null;
  /** A connection's name is never used again, so its process is asked for once. */
  private pids: Map<string, number | null> = new Map();

  constructor(private readonly connect: () => Bus) {}

  get bus(): Bus {
    if (this.connection?.connected) return this.connection;
    this.close();
    return (this.connection = this.connect());
  }

  /** Only the daemon and the registry are asked, so that a program that hangs holds nothing up. */
  list(): { root: Ref; pid: number | null }[] {
    const { bus } = this;
    const listed = askRegistry(bus);
    const roots = listed ?? [];
    this.hasRegistry = listed !== null;
    const fresh = roots.map(([name]) => name).filter((name) => !this.pids.has(name));
    const pids = pidsOf(bus, fresh);
    this.pids = new Map(roots.map(([name]) => [name, this.pids.get(name) ?? pids[fresh.indexOf(name)] ?? null]));
    return roots.map((root) => ({ root, pid: this.pids.get(root[0])! }));
  }

  /** The top-level objects of a process. */
  topsOf(reader: Reader, pid: number | null): Ref[] {
    const roots = this.list().flatMap((program) => (pid !== null && program.pid === pid ? [program.root] : []));
    return reader.ask(roots, 'children').flatMap(({ children }) => children ?? []);
  }

  /**
   * Whether a process has windows on the bus that the latest `list` has left out. The bus replaces a registry that has died,
   * and Qt and GTK 4 do not register with the new one.
   */
  isUnlisted(reader: Reader, pid: number | null): boolean {
    const { bus } = this;
    const names = bus.call<string[]>({ to: DAEMON, method: 'org.freedesktop.DBus.ListNames' }, START_LIMIT_MS) ?? [];
    const unlisted = names.filter((name) => name.startsWith(':') && !this.pids.has(name));
    const pids = pidsOf(bus, unlisted);
    const roots = unlisted.filter((_, i) => pid !== null && pids[i] === pid).map((name): Ref => [name, ROOT_PATH]);
    return unlessSilent(() => reader.each(roots, 'children').some((tops) => tops?.length)) ?? false;
  }

  close(): void {
    this.connection?.close();
    this.connection = null;
    this.pids.clear();
  }
}
