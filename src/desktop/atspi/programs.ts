import { isRefusal } from '../../errors.js';
import { DAEMON, type Bus, type Ref } from '../linux/bus.js';
import { callWithEach } from './connect.js';
import { REGISTRY, START_LIMIT_MS } from './protocol.js';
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
    const listed = new Reader(bus, START_LIMIT_MS).one(REGISTRY, 'children');
    const roots = listed ?? [];
    this.hasRegistry = listed !== null;
    const fresh = roots.map(([name]) => name).filter((name) => !this.pids.has(name));
    const pids = callWithEach<number>(bus, DAEMON, 'org.freedesktop.DBus.GetConnectionUnixProcessID', fresh);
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
