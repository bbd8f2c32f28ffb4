import koffi from 'koffi';

type Native = (...args: unknown[]) => never;

const PROTOTYPES = {
  newSender: 'void *ei_new_sender(void *userData)',
  setName: 'void ei_configure_name(void *ei, const char *name)',
  setLogPriority: 'void ei_log_set_priority(void *ei, int priority)',
  connect: 'int ei_setup_backend_fd(void *ei, int descriptor)',
  unref: 'void *ei_unref(void *ei)',
  descriptor: 'int ei_get_fd(void *ei)',
  dispatch: 'void ei_dispatch(void *ei)',
  now: 'uint64 ei_now(void *ei)',
  nextEvent: 'void *ei_get_event(void *ei)',
  freeEvent: 'void *ei_event_unref(void *event)',
  typeOfEvent: 'int ei_event_get_type(void *event)',
  seatOfEvent: 'void *ei_event_get_seat(void *event)',
  deviceOfEvent: 'void *ei_event_get_device(void *event)',
  lockedModifiersOfEvent: 'uint32 ei_event_keyboard_get_xkb_mods_locked(void *event)',
  bindCapabilities: 'void ei_seat_bind_capabilities(void *seat, ...)',
  keepDevice: 'void *ei_device_ref(void *device)',
  freeDevice: 'void *ei_device_unref(void *device)',
  hasCapability: 'bool ei_device_has_capability(void *device, int capability)',
  startEmulating: 'void ei_device_start_emulating(void *device, uint32 sequence)',
  frame: 'void ei_device_frame(void *device, uint64 time)',
  moveTo: 'void ei_device_pointer_motion_absolute(void *device, double x, double y)',
  button: 'void ei_device_button_button(void *device, uint32 button, bool down)',
  scroll: 'void ei_device_scroll_discrete(void *device, int32 x, int32 y)',
  key: 'void ei_device_keyboard_key(void *device, uint32 key, bool down)',
  keymap: 'void *ei_device_keyboard_get_keymap(void *device)',
  keymapDescriptor: 'int ei_keymap_get_fd(void *keymap)',
  keymapBytes: 'size_t ei_keymap_get_size(void *keymap)',
  region: 'void *ei_device_get_region(void *device, size_t index)',
  regionX: 'uint32 ei_region_get_x(void *region)',
  regionY: 'uint32 ei_region_get_y(void *region)',
  regionWidth: 'uint32 ei_region_get_width(void *region)',
  regionHeight: 'uint32 ei_region_get_height(void *region)',
  regionScale: 'double ei_region_get_physical_scale(void *region)',
};

/** The ping functions came with libei 1.4. */
const PING_PROTOTYPES = {
  create: 'void *ei_new_ping(void *ei)',
  send: 'void ei_ping(void *ping)',
  free: 'void *ei_ping_unref(void *ping)',
};

export const EI_EVENT = {
  disconnect: 2,
  seatAdded: 3,
  deviceRemoved: 6,
  devicePaused: 7,
  deviceResumed: 8,
  keyboardModifiers: 9,
  pong: 90,
} as const;

export const CAPABILITY = { absolutePointer: 2, keyboard: 4, scroll: 16, button: 32 } as const;

export type Libei = Record<keyof typeof PROTOTYPES, Native> & {
  readonly ping: Record<keyof typeof PING_PROTOTYPES, Native> | null;
};

function bind<Name extends string>(prototypes: Record<Name, string>): Record<Name, Native> | null {
  try {
    const library = koffi.load('libei.so.1');
    const entries = Object.entries<string>(prototypes).map(([name, prototype]) => [name, library.func(prototype)]);
    return Object.fromEntries(entries) as Record<Name, Native>;
  } catch {
    return null;
  }
}

let loaded: Libei | null | undefined;

/** freedesktop's library for emulated input. Null where it is missing. */
export function loadLibei(): Libei | null {
  if (loaded !== undefined) return loaded;
  const functions = bind(PROTOTYPES);
  return (loaded = functions && { ...functions, ping: bind(PING_PROTOTYPES) });
}
