import { bind } from './ffi.js';

export const gdi32 = bind('gdi32.dll', {
  AddFontResourceExW: 'i:sup',
  BitBlt: 'i:hiiiihiiu',
  CreateCompatibleDC: 'h:h',
  CreateDIBSection: 'h:hpuphu',
  CreateFontIndirectW: 'h:p',
  DeleteDC: 'i:h',
  DeleteObject: 'i:h',
  GetBitmapBits: 'i:hip',
  RemoveFontResourceExW: 'i:sup',
  SelectObject: 'h:hh',
  SetBkColor: 'u:hu',
  SetBkMode: 'i:hi',
  SetDIBitsToDevice: 'i:hiiuuiiuuppu',
  SetLayout: 'u:hu',
  SetTextColor: 'u:hu',
  ExtTextOutW: 'i:hiiupsup',
});

/** A BITMAPINFOHEADER for 32-bit rows, top first. */
export function bitmapHeader(width: number, height: number): Int32Array {
  const planesAndDepth = 1 | (32 << 16);
  return Int32Array.of(40, width, -height, planesAndDepth, 0, 0, 0, 0, 0, 0, 0);
}
