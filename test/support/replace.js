/** Replaces one bound function until the test ends, or the result is called. `fake` gets the real one first. */
export function replace(t, library, name, fake) {
  const real = library[name];
  library[name] = (...args) => fake(real, ...args);
  const undo = () => (library[name] = real);
  t.teardown(undo);
  return undo;
}
