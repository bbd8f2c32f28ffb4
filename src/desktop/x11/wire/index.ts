export * from './connection.js';
export { copyBytes, copyOwnBytes } from '../../linux/libc.js';
export * from './properties.js';
export * from './protocol.js';
export * from './xtest.js';
