// MIT-SHM: the server writes a capture into memory that it shares with this process, and not into the socket.
import fs from 'node:fs';
import type { Hwnd } from '../../contract.js';
import { closeDescriptor, mapFile, memoryFile, unmapFile } from '../linux/files.js';
import { X, Z_PIXMAP, type Connection } from './wire/index.js';

const ALL_PLANES = 0xffffffff;
/** Passing a descriptor came with version 1.2. It works across containers, where a System V segment's number does not. */
const MINOR_WITH_DESCRIPTORS = 2;

interface Segment {
  readonly id: number;
  readonly address: bigint;
  readonly bytes: number;
}

/** One connection's segment, which grows with its captures. */
export class SharedImages {
  private segment: Segment | null = null;
  private usable: boolean | undefined;

  constructor(private readonly x: Connection) {}

  /** `area` is left, top, width and height. The pixels last until the next call. Null if the server has refused, for whatever reason. */
  get(window: Hwnd, area: readonly number[]): { depth: number; address: bigint; bytes: number } | null {
    const segment = this.reserve(4 * area[2]! * area[3]!);
    const reply = segment && this.x.call(X.ShmGetImage, [window, ...area, ALL_PLANES, Z_PIXMAP, segment.id, 0]);
    return reply && { depth: reply[1]!, address: segment.address, bytes: reply.readUInt32LE(12) };
  }

  /** The server lets go of its side when the connection closes. */
  close(): void {
    if (this.segment) unmapFile(this.segment.address, this.segment.bytes);
    this.segment = null;
  }

  private isOffered(): boolean {
    const { x } = this;
    const version = x.passesDescriptors && x.extension('MIT-SHM') !== null ? x.call(X.ShmQueryVersion) : null;
    return version !== null && (version.readUInt16LE(8) > 1 || version.readUInt16LE(10) >= MINOR_WITH_DESCRIPTORS);
  }

  private reserve(bytes: number): Segment | null {
    const { x, segment } = this;
    if (!(this.usable ??= this.isOffered())) return null;
    if (segment && segment.bytes >= bytes) return segment;
    if (segment) x.tell(X.ShmDetach, [segment.id]);
    this.close();
    const file = memoryFile();
    try {
      fs.ftruncateSync(file, bytes);
      this.segment = { id: x.newId(), address: mapFile(file, bytes), bytes };
    } catch (error) {
      closeDescriptor(file);
      throw error;
    }
    x.tellWithDescriptor(X.ShmAttachFd, [this.segment.id, 0], file);

    return this.segment;
  }
}
