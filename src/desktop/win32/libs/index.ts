export * from './advapi32.js';
export * from './dwmapi.js';
export * from './ffi.js';
export * from './gdi32.js';
export * from './kernel32.js';
export * from './ntdll.js';
export * from './user32.js';
export * from './wtsapi32.js';
