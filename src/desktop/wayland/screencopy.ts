import fs from 'node:fs';
import type { Rect } from '../../contract.js';
import { MousewrightError } from '../../errors.js';
import { closeDescriptor, memoryFile } from '../linux/files.js';
import type { BufferShape, Link } from './link.js';
import type { Output } from './outputs.js';

const MANAGER = { captureOutput: 0 };
const FRAME = { copy: 0, destroy: 1, onBuffer: 0, onFlags: 1, onReady: 2, onFailed: 3 };
const WL_BUFFER = { destroy: 0 };
const UPSIDE_DOWN = 1;

const fourCc = (name: string): number => Buffer.from(name).readInt32LE();
const BLUE_FIRST = [0, 1];
const RED_FIRST = ['AB24', 'XB24'].map(fourCc);

/** One output's share of a capture. */
export interface Piece {
  readonly output: Output;
  /** The piece's rect in the whole capture. */
  readonly place: Rect;
  /** The output's own physical column of each of the place's, and likewise its rows. */
  readonly columns: readonly number[];
  readonly rows: readonly number[];
}

interface Copy {
  readonly piece: Piece;
  readonly frame: number;
  shape: BufferShape | null;
  flags: number;
  outcome: 'ready' | 'failed' | null;
}

/** For each of wl_output's transforms: whether the buffer has the columns as rows, and counts columns or rows backwards. */
const TURNS = ['', 'swap columns', 'columns rows', 'swap rows', 'columns', 'swap', 'rows', 'swap columns rows'];

/** Pictures of sway's outputs, as they are shown. */
export class Screencopy {
  private readonly stores: Map<string, { shape: string; file: number; buffer: number }> = new Map();

  constructor(private readonly link: Link) {}

  /** Fills the pieces into BGRA `pixels`, whose rows are `width` long. */
  read(pieces: readonly Piece[], pixels: Uint8Array, width: number): void {
    const { link } = this;
    const copies = pieces.map((piece) => this.start(piece));
    try {
      link.pumpUntil(() => copies.every(({ shape, outcome }) => shape ?? outcome));
      for (const copy of copies) if (copy.shape) link.tell(copy.frame, FRAME.copy, this.storeFor(copy).buffer);
      link.pumpUntil(() => copies.every(({ outcome }) => outcome));
    } finally {
      for (const { frame } of copies) link.tell(frame, FRAME.destroy);
    }
    const failed = copies.find(({ outcome }) => outcome === 'failed');
    if (failed)
      throw new MousewrightError('OFF_SCREEN', `sway gave no picture of ${failed.piece.output.name}. It may be off.`);
    for (const copy of copies) this.fill(copy, pixels, width);
  }

  close(): void {
    for (const { file } of this.stores.values()) closeDescriptor(file);
    this.stores.clear();
  }

  private start(piece: Piece): Copy {
    const { link } = this;
    const { id } = link.output(piece.output.name);
    const frame = link.make(
      link.global('zwlr_screencopy_manager_v1'),
      MANAGER.captureOutput,
      [0, id],
      (opcode, { int }) => {
        if (opcode === FRAME.onBuffer) copy.shape = { format: int(), width: int(), height: int(), stride: int() };
        if (opcode === FRAME.onFlags) copy.flags = int();
        if (opcode === FRAME.onReady || opcode === FRAME.onFailed)
          copy.outcome = opcode === FRAME.onReady ? 'ready' : 'failed';
      },
    );
    const copy: Copy = { piece, frame, shape: null, flags: 0, outcome: null };
    return copy;
  }

  private storeFor({ piece: { output }, shape }: Copy): { file: number; buffer: number } {
    if (![...BLUE_FIRST, ...RED_FIRST].includes(shape!.format))
      throw new MousewrightError('UNSUPPORTED', `Capture needs 8 bits a colour, which ${output.name} does not have.`);
    const old = this.stores.get(output.name);
    if (old?.shape === JSON.stringify(shape)) return old;
    if (old) this.link.tell(old.buffer, WL_BUFFER.destroy);
    const file = old?.file ?? memoryFile();
    fs.ftruncateSync(file, shape!.stride * shape!.height);
    const store = { shape: JSON.stringify(shape), file, buffer: this.link.newBuffer(file, shape!) };
    this.stores.set(output.name, store);
    return store;
  }

  private fill(copy: Copy, pixels: Uint8Array, width: number): void {
    const { piece, flags } = copy;
    const { output, place } = piece;
    const { stride, height, format } = copy.shape!;
    const turn = TURNS[this.link.output(output.name).transform]!;
    const inRow = (x: number): number => x;
    const ofRow = (y: number): number => (flags & UPSIDE_DOWN ? height - 1 - y : y) * (stride / 4);
    const [acrossAt, downAt] = turn.includes('swap') ? [ofRow, inRow] : [inRow, ofRow];
    const columns = piece.columns.map((x) => acrossAt(turn.includes('columns') ? output.size.width - 1 - x : x));
    const rows = piece.rows.map((y) => downAt(turn.includes('rows') ? output.size.height - 1 - y : y));

    const [first, last] = [Math.min, Math.max].map((end) => end(...rows) + end(...columns)) as [number, number];
    const source = new Uint32Array(Buffer.allocUnsafeSlow((last - first + 1) * 4).buffer);
    fs.readSync(this.storeFor(copy).file, source, 0, source.byteLength, first * 4);
    const result = new Uint32Array(pixels.buffer, pixels.byteOffset, pixels.length / 4);
    const redFirst = RED_FIRST.includes(format);
    const unbroken = !redFirst && columns.every((column, i) => column === columns[0]! + i);
    rows.forEach((row, y) => {
      const [from, to] = [row - first, (place.top + y) * width + place.left];
      if (unbroken) return result.set(source.subarray(from + columns[0]!, from + columns.at(-1)! + 1), to);
      columns.forEach((column, x) => {
        const value = source[from + column]!;
        result[to + x] = redFirst ? (value & 0xff00ff00) | ((value & 0xff) << 16) | ((value >> 16) & 0xff) : value;
      });
    });
  }
}
