import { bind } from './ffi.js';

export const dwmapi = bind('dwmapi.dll', { DwmGetWindowAttribute: 'i:hupu' });
