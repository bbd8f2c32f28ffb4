import type { Hwnd, Rect } from '../../../contract.js';
import { isRefusal } from '../../../errors.js';
import { bind, kernel32, POINTER_BYTES, readRect } from '../libs/index.js';
import { pidOf } from '../windows/processes.js';
import { askWindow } from './asking.js';

const PROCESS_RIGHTS = 0x0008 | 0x0010 | 0x0020 | 0x1000;
const MEM = { commitAndReserve: 0x3000, release: 0x8000 };
const PAGE_READWRITE = 4;
const BYTES = 4096;
/** A structure comes first in the memory, and the text that it points to after it. */
const TEXT_AT = 256;
export const TEXT_UNITS: number = (BYTES - TEXT_AT) / 2 - 1;

const memory = bind('kernel32.dll', {
  GetCurrentProcess: 'h:',
  IsWow64Process: 'i:hp',
  ReadProcessMemory: 'i:hhphp',
  VirtualAllocEx: 'h:hhhuu',
  VirtualFreeEx: 'i:hhhu',
  WriteProcessMemory: 'i:hhphp',
});

function isWow64(handle: number): boolean {
  const answer = new Int32Array(1);
  return memory.IsWow64Process(handle, answer) !== 0 && answer[0] !== 0;
}

/** Memory in a control's own process. Windows does not carry the structures of the common controls between processes. */
export class RemoteMemory {
  /** The width of the control's pointers. */
  readonly pointerBytes: number;

  constructor(
    readonly hwnd: Hwnd,
    readonly limitMs: number,
    private readonly process: number,
    private readonly address: number,
  ) {
    const systemIs64Bit = POINTER_BYTES === 8 || isWow64(memory.GetCurrentProcess());
    this.pointerBytes = systemIs64Bit && !isWow64(process) ? 8 : 4;
  }

  get textAddress(): number {
    return this.address + TEXT_AT;
  }

  /** Picks a field's offset for the control's width. */
  at(in32Bit: number, in64Bit: number): number {
    return this.pointerBytes === 4 ? in32Bit : in64Bit;
  }

  /** Sends a message whose `lParam` points to a structure. `numbers` and `pointers` are its fields, by their offsets. */
  send(
    message: number,
    wParam: number,
    numbers: Record<number, number> = {},
    pointers: Record<number, number> = {},
  ): { result: number; struct: Buffer; text: string } {
    const bytes = Buffer.alloc(BYTES);
    for (const [offset, value] of Object.entries(numbers)) bytes.writeInt32LE(value | 0, Number(offset));
    for (const [offset, value] of Object.entries(pointers)) {
      if (this.pointerBytes === 8) bytes.writeBigInt64LE(BigInt(value), Number(offset));
      else bytes.writeInt32LE(value | 0, Number(offset));
    }
    memory.WriteProcessMemory(this.process, this.address, bytes, TEXT_AT + 2, null);
    const result = askWindow(this.hwnd, this.limitMs, message, wParam, this.address);
    memory.ReadProcessMemory(this.process, this.address, bytes, BYTES, null);
    return { result, struct: bytes, text: bytes.toString('utf16le', TEXT_AT).split('\0')[0]! };
  }

  /** Sends a message that fills a `RECT`. Null if the control refuses. */
  rect(...request: Parameters<RemoteMemory['send']>): Rect | null {
    const { result, struct } = this.send(...request);
    return result ? readRect(new Int32Array(struct.buffer, struct.byteOffset, 4)) : null;
  }
}

/** Gives null if the control's process is closed to this one. */
export function withRemoteMemory<T>(hwnd: Hwnd, limitMs: number, use: (remote: RemoteMemory) => T): T | null {
  const process = kernel32.OpenProcess(PROCESS_RIGHTS, 0, pidOf(hwnd));
  const address = process && memory.VirtualAllocEx(process, 0, BYTES, MEM.commitAndReserve, PAGE_READWRITE);
  let isOwed = false;
  try {
    return address ? use(new RemoteMemory(hwnd, limitMs, process, address)) : null;
  } catch (error) {
    // A control that has not answered may yet write to the memory, and would crash if that were gone.
    isOwed = isRefusal(error) && error.code === 'INPUT_BLOCKED';
    throw error;
  } finally {
    if (address && !isOwed) memory.VirtualFreeEx(process, address, 0, MEM.release);
    if (process) kernel32.CloseHandle(process);
  }
}
