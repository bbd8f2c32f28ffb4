import { CompositorSocket } from '../linux/socket.js';

const MAGIC = 'i3-ipc';
const HEAD_BYTES = MAGIC.length + 8;
const TYPE = { command: 0, tree: 4, version: 7 };

/** sway's own socket, which tells of windows and outputs, and takes commands. */
export class Ipc {
  private readonly socket: CompositorSocket;
  /** An aborted wait leaves its reply to be skipped. */
  private unanswered: number = 0;

  constructor(path: string) {
    this.socket = new CompositorSocket(path);
  }

  get isLocal(): boolean {
    return this.socket.peerPid !== 0;
  }

  ask<T>(type: keyof typeof TYPE, payload: string = ''): T {
    const { socket } = this;
    const body = Buffer.from(payload);
    socket.write(
      Buffer.concat([Buffer.from(MAGIC), Buffer.from(Uint32Array.of(body.length, TYPE[type]).buffer), body]),
    );
    const end = (): number => HEAD_BYTES + socket.bytes.readUInt32LE(MAGIC.length);
    let reply = '';
    for (this.unanswered++; this.unanswered > 0; this.unanswered--) {
      socket.readUntil(() => socket.bytes.length >= HEAD_BYTES && socket.bytes.length >= end());
      reply = socket.bytes.toString('utf8', HEAD_BYTES, end());
      socket.bytes = socket.bytes.subarray(end());
    }
    return JSON.parse(reply) as T;
  }

  close(): void {
    this.socket.close();
  }
}
