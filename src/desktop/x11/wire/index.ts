export * from './connection.js';
export * from './libc.js';
export * from './properties.js';
export * from './protocol.js';
export * from './xtest.js';
