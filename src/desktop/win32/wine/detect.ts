import koffi from 'koffi';
import { kernel32 } from '../libs/index.js';

/** Wine's ntdll has exports of its own, by which programs can tell Wine from Windows. */
export function isWine(): boolean {
  return kernel32.GetProcAddress(kernel32.GetModuleHandleW('ntdll.dll'), Buffer.from('wine_get_version\0')) !== 0;
}

/** Null on Windows. */
export const wineVersion = (): string | null =>
  isWine() ? (koffi.load('ntdll.dll').func('wine_get_version', 'str', [])() as string) : null;
