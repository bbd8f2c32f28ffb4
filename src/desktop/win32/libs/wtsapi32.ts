import { bind } from './ffi.js';

export const wtsapi32 = bind('wtsapi32.dll', { WTSFreeMemory: 'i:h', WTSQuerySessionInformationW: 'i:hiipp' });
