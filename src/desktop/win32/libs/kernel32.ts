import { bind } from './ffi.js';

export const kernel32 = bind('kernel32.dll', {
  CloseHandle: 'i:h',
  CreateMutexExW: 'h:psuu',
  CreateWaitableTimerExW: 'h:psuu',
  EnumResourceNamesW: 'i:hhph',
  FreeLibrary: 'i:h',
  GetLastError: 'u:',
  GetModuleHandleW: 'h:s',
  GetProcAddress: 'h:hp',
  GlobalAlloc: 'h:uh',
  GlobalFree: 'h:h',
  GlobalLock: 'h:h',
  GlobalSize: 'h:h',
  GlobalUnlock: 'i:h',
  LoadLibraryExW: 'h:shu',
  OpenProcess: 'h:uiu',
  QueryFullProcessImageNameW: 'i:hupp',
  ReleaseMutex: 'i:h',
  SetWaitableTimer: 'i:hpippi',
  WaitForSingleObject: 'u:hu',
});
