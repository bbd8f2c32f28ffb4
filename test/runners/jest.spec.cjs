/* global jest, test, expect */
jest.useFakeTimers();

test('waits end under fake timers', async () => {
  const { checkWaits } = await import('./waits.js');
  expect(await checkWaits()).toEqual(['TIMEOUT', 'NOT_FOUND', undefined, 'ERR_ASSERTION', 'TIMEOUT']);
}, 30_000);
