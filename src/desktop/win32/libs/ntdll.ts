import { bind } from './ffi.js';

export const ntdll = bind('ntdll.dll', { NtDelayExecution: 'i:ip', RtlMoveMemory: 'i:pph' });
