import { keyName, parseCombo, type KeyCombo } from '../../desktop/key-names.js';
import type { Device } from '../../desktop/ports/index.js';
import { MODIFIER_CODES, sidesOf } from '../../desktop/virtual-keys.js';
import { completes, pressCode, type InputEvent } from '../../engine/listening/listen-filter.js';
import type { Subscription } from '../../engine/listening/listener.js';
import { delay } from '../../timers.js';
import {
  MAX_WAIT_MS,
  checkChoice,
  checkFlag,
  checkFunction,
  checkNumber,
  checkOptions,
  invalid,
  show,
} from '../../validate.js';

export interface HotkeyOptions {
  /** `'once'` (default) calls for each press, `'repeat'` while it is held, `'toggle'` from one press to the next. */
  mode?: 'once' | 'repeat' | 'toggle';
  /** The rest between two calls of a repetition. Default 50. */
  intervalMs?: number;
  /** Let this process's own input fire it. */
  includeOwn?: boolean;
  /** Only this one's keys and buttons count: one of `host.devices()`, its id, or its whole name. */
  device?: Device | number | string;
}

/** `signal` aborts when the run that this call belongs to is stopped: pass it on to actions. */
export type HotkeyHandler = (run: { readonly signal: AbortSignal }) => unknown;

export interface Hotkey extends Subscription {
  readonly combo: string;
  /** Whether a call or a repetition is under way. */
  readonly running: boolean;
  /** While false, presses are ignored. */
  enabled: boolean;
  /** Ends what is running. The next press starts it again. */
  stop(): void;
  rebind(combo: KeyCombo): void;
}

/** Tells an event's device from the others. */
function chooseDevice(wanted: unknown, list: () => readonly Device[]): (device: Device | null) => boolean {
  if (wanted === undefined) return () => true;
  const key = typeof wanted === 'object' && wanted !== null ? (wanted as Device).id : wanted;
  const fits = (device: Device | null): boolean => device !== null && (device.id === key || device.name === key);
  const devices = list();
  if (devices.some(fits)) return fits;
  throw invalid(
    'device',
    wanted,
    `one of host.devices(): ${devices.map(({ id, name }) => `${id} ${show(name)}`).join(', ') || 'there are none'}`,
  );
}

/** One hotkey's state, fed with events. */
export class HotkeyBinding {
  enabled: boolean = true;
  private codes: number[];
  private readonly down: Set<number> = new Set();
  private readonly runs: Set<AbortController> = new Set();
  private readonly settings: Required<Omit<HotkeyOptions, 'device'>>;
  private readonly isChosen: (device: Device | null) => boolean;

  constructor(
    combo: KeyCombo,
    private readonly handler: HotkeyHandler,
    options: HotkeyOptions,
    devices: () => readonly Device[],
  ) {
    const {
      mode = 'once',
      intervalMs = 50,
      includeOwn,
      device,
    } = checkOptions('options', options, ['mode', 'intervalMs', 'includeOwn', 'device']);
    checkFunction('handler', handler);
    this.codes = parseCombo(combo);
    this.isChosen = chooseDevice(device, devices);
    this.settings = {
      mode: checkChoice('mode', mode, ['once', 'repeat', 'toggle']),
      intervalMs: checkNumber('intervalMs', intervalMs, 0, MAX_WAIT_MS),
      includeOwn: checkFlag('includeOwn', includeOwn),
    };
  }

  get combo(): string {
    return this.codes.map(keyName).join('+');
  }

  get running(): boolean {
    return this.runs.size > 0;
  }

  stop(): void {
    for (const run of this.runs) run.abort();
    this.runs.clear();
  }

  rebind(combo: KeyCombo): void {
    this.codes = parseCombo(combo);
    this.stop();
  }

  async onEvent(event: InputEvent): Promise<void> {
    const { mode, includeOwn } = this.settings;
    if (!('down' in event) || (event.own && !includeOwn) || !this.isChosen(event.device)) return;
    const code = pressCode(event);
    const keys = this.codes.flatMap(sidesOf);
    if (!event.down) {
      this.down.delete(code);
      if (mode === 'repeat' && keys.includes(code)) this.stop();
      return;
    }
    // The keyboard's own repetition is no new press.
    if (this.down.has(code)) return;
    this.down.add(code);
    const otherModifier = MODIFIER_CODES.some((key) => this.down.has(key) && !keys.includes(key));
    if (!this.enabled || otherModifier || !completes(this.codes, code, this.down)) return;
    if (mode === 'toggle' && this.running) this.stop();
    else await this.run();
  }

  private async run(): Promise<void> {
    const run = new AbortController();
    const { signal } = run;
    this.runs.add(run);
    try {
      do {
        await this.handler({ signal });
        if (this.settings.mode === 'once') break;
        await delay(this.settings.intervalMs, signal);
      } while (!signal.aborted);
    } catch (error) {
      // Being stopped is how a run ends, and no fault of its handler.
      const { name, code } = Object(error) as { name?: string; code?: string };
      if (!signal.aborted || (name !== 'AbortError' && code !== 'ABORTED')) throw error;
    } finally {
      this.runs.delete(run);
    }
  }
}
