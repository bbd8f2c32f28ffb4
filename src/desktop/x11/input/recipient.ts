// The server does not tell who holds a grab. But it delivers input to that client alone, and RECORD tells where it went.
import type { Hwnd } from '../../../contract.js';
import { systemClock, waitFor } from '../../clock.js';
import { ANSWER_LIMIT_MS } from '../../ports/index.js';
import { Connection, EVENT, X } from '../wire/index.js';

const ALL_CLIENTS = 3;
const FROM_SERVER = 0;
const END_OF_DATA = 5;
const EVENT_BYTES = 32;
const READ_MS = 2;

/** The client that has got an event, and the window that the event names. */
export interface Recipient {
  readonly client: number;
  readonly window: Hwnd;
}

/** Finds out which client gets an injected event. */
export class RecipientFinder {
  private data: Connection | null = null;
  private context: number = 0;

  constructor(private readonly x: Connection) {}

  /** `types` are the core types of the events that `inject` causes. Null if no client has got one. Needs RECORD. */
  find(types: readonly number[], inject: () => void): Recipient | null {
    const { x } = this;
    try {
      // The records come on a connection of their own, which a grabbed server would not listen to.
      const [data, stream] = x.withoutGrab(() => this.startRecording());
      x.confirmGrab();
      inject();
      // The server holds records back until their context is disabled.
      x.tell(X.RecordDisableContext, [this.context]);
      x.sync();
      return this.readRecords(data, stream).find(({ type }) => types.includes(type)) ?? null;
    } catch (error) {
      // A recording that was cut off would mix its records with the next one's.
      this.close();
      throw error;
    }
  }

  close(): void {
    this.data?.close();
    this.data = null;
  }

  private startRecording(): [Connection, number] {
    const data = (this.data ??= this.connect());
    const stream = data.ask(X.RecordEnableContext, [this.context]);
    data.reply(stream);
    return [data, stream];
  }

  private connect(): Connection {
    const data = new Connection(this.x.display);
    this.context = data.newId();
    data.tell(X.RecordCreateDeliveryContext, [this.context, 1, 1, ALL_CLIENTS, EVENT.KeyPress, EVENT.Generic]);
    return data;
  }

  private readRecords(data: Connection, stream: number): (Recipient & { type: number })[] {
    const records: (Recipient & { type: number })[] = [];
    const hasEnded = (): boolean => {
      for (let reply = data.pollReply(stream); reply; reply = data.pollReply(stream)) {
        if (reply[1] === END_OF_DATA) return true;
        for (let at = 32; reply[1] === FROM_SERVER && at + EVENT_BYTES <= reply.length; at += EVENT_BYTES)
          records.push({ client: reply.readUInt32LE(12), ...this.decode(reply.subarray(at)) });
      }
      return false;
    };
    if (!waitFor(systemClock, ANSWER_LIMIT_MS, hasEnded, () => data.readEvents(READ_MS))) this.close();
    return records;
  }

  /** XInput 2 wraps its events in a generic one, and numbers their types as the core protocol does. */
  private decode(event: Buffer): { type: number; window: Hwnd } {
    return event[0] === EVENT.Generic && event[1] === this.x.extension('XInputExtension')
      ? { type: event.readUInt16LE(8), window: event.readUInt32LE(24) }
      : { type: event[0]!, window: event.readUInt32LE(12) };
  }
}
