// One client's host, and the turns that its calls take.
import type { Size } from '../../contract.js';
import { MousewrightError, toMousewrightError } from '../../errors.js';
import type { Host } from '../../host/types.js';
import { AllowedWindows, describePermissions, type Permissions } from './allowed.js';
import { View } from './view.js';

/** A client ends a server that takes more than a few seconds to stop. */
const CLOSE_LIMIT_MS = 1000;

/** What a tool works with. */
export interface Call {
  readonly host: Host;
  readonly permissions: Permissions;
  readonly allowed: AllowedWindows;
  readonly view: View;
  /** For each window's id: its size at its latest screenshot, and how many of its pixels one of the picture's stands for. */
  readonly screenshots: Map<string, { size: Size; step: number }>;
  /** What the actions of this call could not check. */
  readonly warnings: string[];
  readonly signal: AbortSignal;
}

type Parts = Omit<Call, 'signal'>;

export class Session {
  private parts: Promise<Parts> | null = null;
  private lastTurn: Promise<unknown> = Promise.resolve();
  private readonly stopped: AbortController = new AbortController();

  /** `openHost` is called at the first call of a tool, so a desktop asks for consent only when it is needed. */
  constructor(
    readonly permissions: Permissions,
    private readonly openHost: () => Promise<Host>,
  ) {}

  /** Calls run one after another, since each answer tells the changes since the one before. */
  run<T>(cancelled: AbortSignal, work: (call: Call) => Promise<T>): Promise<T> {
    const signal = AbortSignal.any([cancelled, this.stopped.signal]);
    const turn = this.lastTurn.then(async () => {
      signal.throwIfAborted();
      const parts = await this.open();
      parts.warnings.length = 0;
      return work({ ...parts, signal });
    });
    this.lastTurn = turn.catch(() => {});
    return turn.catch((error: unknown) => {
      throw toMousewrightError(this.stopped.signal.reason ?? error);
    });
  }

  async close(): Promise<void> {
    this.stopped.abort(new MousewrightError('ABORTED', 'The server is stopping.'));
    await this.lastTurn;
    const parts = await this.parts?.catch(() => null);
    await Promise.allSettled(parts?.allowed.apps.map(({ app }) => app.close({ timeoutMs: CLOSE_LIMIT_MS })) ?? []);
    await parts?.host.close();
  }

  private open(): Promise<Parts> {
    const { permissions } = this;
    this.parts ??= this.openHost().then((host) => {
      const allowed = new AllowedWindows(host, permissions.titles);
      const warnings: string[] = [];
      host.on('action', (event) => warnings.push(...event.warnings));
      // An agent would try again, so the panic key ends its work for good.
      host.on('panic', () =>
        this.stopped.abort(
          new MousewrightError(
            'ABORTED',
            'The user has pressed the panic key. No tool works until they start the server again.',
          ),
        ),
      );
      const view = new View(host, allowed, describePermissions(permissions));
      return { host, permissions, allowed, view, warnings, screenshots: new Map() };
    });
    this.parts.catch(() => (this.parts = null));
    return this.parts;
  }
}
