// libei takes keys, and not characters. On a headless desktop the layout is ours, so a character that it lacks is lent a key.
import fs from 'node:fs';
import path from 'node:path';
import type { Refusal } from '../../../errors.js';
import type { Injector } from '../../linux/blind.js';
import type { Ledger } from '../../linux/ledger.js';
import { isPress, notAnswering, type RawEvent } from '../../ports/index.js';
import { MODIFIER_CODES } from '../../virtual-keys.js';
import type { EisConnection } from '../eis-connection.js';
import { LAYOUT_FILE, layoutWith, LENDABLE } from '../lent-layout.js';

interface LenderParts {
  /** The headless desktop's own. */
  readonly folder: string;
  readonly eis: EisConnection;
  readonly injector: Injector;
  readonly ledger: Ledger;
  readonly reloadLayout: () => void;
}

export class KeyLender {
  /** The latest comes last. */
  private lent: number[] = [];

  constructor(private readonly parts: LenderParts) {}

  /** Tells how many of the events can be sent. `catchUp` waits until the program has read the keys so far. */
  prepare(events: readonly RawEvent[], catchUp: () => Refusal | null): number | Refusal {
    const { folder, eis, injector, ledger, reloadLayout } = this.parts;
    const isMissing = (event: RawEvent): boolean =>
      event.type === 'char' && isPress(event) && !!injector.cannotSend(event);
    const first = events.findIndex(isMissing);
    if (first !== 0) return first < 0 ? events.length : first;
    const refusal = catchUp();
    if (refusal) return refusal;

    const wanted = events.flatMap((event) => (event.type === 'char' && event.codePoint > 0x7e ? event.codePoint : []));
    this.lent = [...new Set([...wanted, ...this.lent])].slice(0, LENDABLE);
    fs.writeFileSync(path.join(folder, LAYOUT_FILE), layoutWith(this.lent));
    const { generation } = eis;
    reloadLayout();
    // The compositor replaces the keyboard, and the keys that the old one held go up.
    const isReplaced = eis.exclusively(() => eis.waitUntil(() => eis.generation !== generation && eis.ready));
    if (!isReplaced) return notAnswering("the compositor's keyboard");
    if (isMissing(events[0]!)) return injector.cannotSend(events[0] as RawEvent & { type: 'char' })!;
    for (const code of MODIFIER_CODES.filter((each) => ledger.isDown(each)))
      injector.inject({ type: 'key', code, down: true });
    return catchUp() ?? this.prepare(events, catchUp);
  }
}
