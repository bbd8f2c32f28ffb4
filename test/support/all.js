export const all = process.env.MOUSEWRIGHT_TEST_ALL === '1';

/** The runner names and counts the tests that are skipped for this reason. */
export const LEFT_OUT = 'left out without --all';

/** The options of a test that only `--all` runs, unless it `isChief`. */
export const onlyWithAll = (isChief = false) => ({ skip: !all && !isChief && LEFT_OUT });
