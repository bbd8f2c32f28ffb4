import { bind } from './ffi.js';
import { kernel32 } from './kernel32.js';

export const ntdll = bind('ntdll.dll', { NtDelayExecution: 'i:ip', RtlMoveMemory: 'i:pph' });

/** Wine's ntdll has exports of its own, for programs to know it by. */
export function isWine(): boolean {
  return kernel32.GetProcAddress(kernel32.GetModuleHandleW('ntdll.dll'), Buffer.from('wine_get_version\0')) !== 0;
}
