import fs from 'node:fs';
import { systemClock, waitFor } from '../clock.js';
import { closeDescriptor, neverBlock, openPipe } from '../linux/files.js';
import { waitUntilReadable } from '../linux/libc.js';
import type { OnEvent } from './wire.js';
import { CLIPBOARD_LIMIT_MS, clipboardSilent, type ClipboardPort, type ClipboardWatch } from '../ports/index.js';
import { Link } from './link.js';

/** The later protocol has the same requests and events as the earlier. */
const MANAGER_NAMES = ['zwlr_data_control_manager_v1', 'ext_data_control_manager_v1'];
const MANAGER = { createSource: 0, getDevice: 1 };
const DEVICE = { setSelection: 0, destroy: 1, onOffer: 0, onSelection: 1 };
const SOURCE = { offer: 0, destroy: 1, onSend: 0 };
const OFFER = { receive: 0, destroy: 1 };
const TEXT_TYPES = ['text/plain;charset=utf-8', 'UTF8_STRING', 'text/plain'];
const SERVE_MS = 20;

function managerOf(link: Link): number {
  const offered = [...link.globals.values()].map(({ name }) => name);
  return link.global(MANAGER_NAMES.find((name) => offered.includes(name)) ?? MANAGER_NAMES[0]!);
}

/** Null if the pipe has to be waited for. */
function unlessBlocked(transfer: () => number): number | null {
  try {
    return transfer();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EAGAIN') return null;
    throw error;
  }
}

/** The clipboard has a connection of its own, which the compositor may drop if it goes unread through very many changes. */
function watchSelection(socket: string): ClipboardWatch {
  const link = new Link(socket);
  let changed = false;
  link.make(managerOf(link), MANAGER.getDevice, [link.seat], (opcode, read) => {
    changed ||= opcode === DEVICE.onSelection && read.int() !== 0;
  });
  link.sync();
  changed = false;
  return {
    hasChanged() {
      if (!changed) link.pump(0);
      return changed;
    },
    stop: () => link.close(),
  };
}

export function createDataControlClipboard(link: Link, socket: string): ClipboardPort & { close(): void } {
  let offered: { source: number; text: string } | null = null;
  /** The bytes that each pasting program has yet to get. */
  const pastes = new Map<number, Buffer>();
  const manager = (): number => managerOf(link);

  /** A device that stays would be told of every change, and nothing would read that. */
  function withDevice<T>(onEvent: OnEvent | undefined, use: (device: number) => T): T {
    const device = link.make(manager(), MANAGER.getDevice, [link.seat], onEvent);
    try {
      return use(device);
    } finally {
      link.tell(device, DEVICE.destroy);
      link.sync();
    }
  }

  function receive(offer: number, type: string): string {
    const [from, descriptor] = openPipe();
    link.tell(offer, OFFER.receive, type, { descriptor });
    closeDescriptor(descriptor);
    neverBlock(from);
    const chunks: Buffer[] = [];
    const chunk = Buffer.allocUnsafe(1 << 16);
    function readChunk(): boolean {
      const count = unlessBlocked(() => fs.readSync(from, chunk));
      return count !== null && chunks.push(Buffer.from(chunk.subarray(0, count))) > 0;
    }
    try {
      while (chunks.at(-1)?.length !== 0)
        if (!waitFor(systemClock, CLIPBOARD_LIMIT_MS, readChunk, () => waitUntilReadable(from, SERVE_MS)))
          throw clipboardSilent();
    } finally {
      closeDescriptor(from);
    }
    return Buffer.concat(chunks).toString();
  }

  function handOut(descriptor: number, bytes: Buffer): void {
    try {
      for (let count; bytes.length > 0 && (count = unlessBlocked(() => fs.writeSync(descriptor, bytes)));)
        bytes = bytes.subarray(count);
      if (bytes.length > 0) return void pastes.set(descriptor, bytes);
    } catch {
      // The program has stopped reading.
    }
    pastes.delete(descriptor);
    closeDescriptor(descriptor);
  }

  return {
    read() {
      link.sync();
      if (offered) return offered.text;
      const offers = new Map<number, string[]>();
      let selection = 0;
      const onEvent: OnEvent = (opcode, read) => {
        if (opcode === DEVICE.onSelection) selection = read.int();
        if (opcode !== DEVICE.onOffer) return;
        const [offer, types] = [read.int(), [] as string[]];
        offers.set(offer, types);
        link.follow(offer, (_, { text }) => types.push(text()));
      };
      return withDevice(onEvent, () => {
        link.sync();
        try {
          const type = TEXT_TYPES.find((each) => offers.get(selection)?.includes(each));
          return type ? receive(selection, type) : '';
        } finally {
          for (const offer of offers.keys()) link.tell(offer, OFFER.destroy);
        }
      });
    },
    watch: () => watchSelection(socket),
    write(text, onRequest) {
      const bytes = Buffer.from(text);
      const source = link.make(manager(), MANAGER.createSource, [], (opcode, read) => {
        if (opcode === SOURCE.onSend) {
          const descriptor = read.descriptor();
          neverBlock(descriptor);
          handOut(descriptor, bytes);
          return onRequest?.(true);
        }
        if (offered?.source === source) offered = null;
        link.tell(source, SOURCE.destroy);
      });
      for (const type of TEXT_TYPES) link.tell(source, SOURCE.offer, type);
      offered = { source, text };
      withDevice(undefined, (device) => link.tell(device, DEVICE.setSelection, source));
    },
    serve() {
      link.pump(pastes.size > 0 ? 1 : SERVE_MS);
      for (const [descriptor, bytes] of pastes) handOut(descriptor, bytes);
      return offered !== null || pastes.size > 0;
    },
    close: () => pastes.forEach((_, descriptor) => closeDescriptor(descriptor)),
  };
}
