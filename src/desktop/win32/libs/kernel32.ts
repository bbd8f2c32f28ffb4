import { bind } from './ffi.js';

export const kernel32 = bind('kernel32.dll', {
  CloseHandle: 'i:h',
  CreateMutexExW: 'h:psuu',
  CreateWaitableTimerExW: 'h:psuu',
  GetLastError: 'u:',
  GetModuleHandleW: 'h:s',
  GetProcAddress: 'h:hp',
  OpenProcess: 'h:uiu',
  QueryFullProcessImageNameW: 'i:hupp',
  ReleaseMutex: 'i:h',
  SetWaitableTimer: 'i:hpippi',
  WaitForSingleObject: 'u:hu',
});
