/** `actual` with only the fields that `pattern` names. A list keeps all its items. */
function narrow(actual, pattern) {
  if (pattern instanceof RegExp) return typeof actual === 'string' && pattern.test(actual) ? pattern : actual;
  if (Array.isArray(pattern) && Array.isArray(actual)) return actual.map((item, i) => narrow(item, pattern[i]));
  if (pattern?.constructor !== Object || typeof actual !== 'object' || actual === null) return actual;
  return Object.fromEntries(Object.keys(pattern).map((key) => [key, narrow(actual[key], pattern[key])]));
}

/**
 * Asserts that the named fields are strictly equal, and that lists are of the same length.
 * `t.match` would pass a doubled click, and take 'keydown' for 'down'.
 */
export function exactly(t, actual, pattern, message) {
  t.currentAssert = exactly;
  return t.strictSame(narrow(actual, pattern), pattern, message);
}
