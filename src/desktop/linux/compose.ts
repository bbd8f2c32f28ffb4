// Dead keys and the Compose key, by the same table that programs use.
import koffi from 'koffi';

const STATUS = { nothing: 0, composing: 1, composed: 2 };

/** What a key adds to a sequence: the text that it completes, or null. Undefined for a key that is in no sequence. */
export type Compose = (keysym: number) => string | null | undefined;

function load(): Compose {
  const xkb = koffi.load('libxkbcommon.so.0');
  const newContext = xkb.func('void *xkb_context_new(int flags)');
  const newTable = xkb.func('void *xkb_compose_table_new_from_locale(void *context, const char *locale, int flags)');
  const feed = xkb.func('int xkb_compose_state_feed(void *state, uint32_t keysym)');
  const statusOf = xkb.func('int xkb_compose_state_get_status(void *state)');
  const textOf = xkb.func('int xkb_compose_state_get_utf8(void *state, void *buffer, size_t size)');
  const context = newContext(0);
  const { LC_ALL, LC_CTYPE, LANG } = process.env;
  const locale = LC_ALL || LC_CTYPE || LANG || '';
  // Most locales share the American table, and the C locale has none for UTF-8.
  const table =
    (/^[a-z]+_\w+\.UTF-8$/.test(locale) && newTable(context, locale, 0)) || newTable(context, 'en_US.UTF-8', 0);
  xkb.func('void xkb_context_unref(void *context)')(context);
  if (!table) return () => undefined;
  const state = xkb.func('void *xkb_compose_state_new(void *table, int flags)')(table, 0);
  const buffer = Buffer.alloc(64);
  return (keysym) => {
    // A modifier is not taken.
    const status: number = feed(state, keysym) ? statusOf(state) : STATUS.nothing;
    if (status === STATUS.nothing) return undefined;
    return status === STATUS.composed ? buffer.toString('utf8', 0, textOf(state, buffer, buffer.length)) : null;
  };
}

const startsSequence = (keysym: number): boolean => (keysym >= 0xfe50 && keysym <= 0xfe93) || keysym === 0xff20;

let compose: Compose | undefined;

/** The table takes some ms to read, which waits for the first dead key. Without the library, nothing is composed. */
export function composeKey(keysym: number): ReturnType<Compose> {
  try {
    if (startsSequence(keysym)) compose ??= load();
  } catch {
    compose = () => undefined;
  }
  return compose?.(keysym);
}
