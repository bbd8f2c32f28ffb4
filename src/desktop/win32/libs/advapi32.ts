import { bind } from './ffi.js';

export const advapi32 = bind('advapi32.dll', {
  GetTokenInformation: 'i:hipup',
  OpenProcessToken: 'i:hup',
  RegGetValueW: 'i:hssuppp',
});
