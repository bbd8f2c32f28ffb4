import { kernel32 } from '../libs/index.js';

/** Wine's ntdll has exports of its own, by which programs can tell Wine from Windows. */
export function isWine(): boolean {
  return kernel32.GetProcAddress(kernel32.GetModuleHandleW('ntdll.dll'), Buffer.from('wine_get_version\0')) !== 0;
}
