import koffi from 'koffi';

type Native = (...args: unknown[]) => never;

const PROTOTYPES = {
  open: 'void *dbus_connection_open_private(const char *address, void *error)',
  close: 'void dbus_connection_close(void *connection)',
  unref: 'void dbus_connection_unref(void *connection)',
  isConnected: 'int dbus_connection_get_is_connected(void *connection)',
  send: 'int dbus_connection_send(void *connection, void *message, void *serial)',
  readWrite: 'int dbus_connection_read_write(void *connection, int timeout)',
  pop: 'void *dbus_connection_pop_message(void *connection)',
  newCall:
    'void *dbus_message_new_method_call(const char *to, const char *path, const char *interface, const char *member)',
  newSignal: 'void *dbus_message_new_signal(const char *path, const char *interface, const char *member)',
  newReply: 'void *dbus_message_new_method_return(void *call)',
  newError: 'void *dbus_message_new_error(void *call, const char *name, const char *text)',
  freeMessage: 'void dbus_message_unref(void *message)',
  typeOfMessage: 'int dbus_message_get_type(void *message)',
  replySerial: 'uint32 dbus_message_get_reply_serial(void *message)',
  startWriting: 'void dbus_message_iter_init_append(void *message, void *iterator)',
  writeNumber: 'int dbus_message_iter_append_basic(void *iterator, int type, void *value)',
  writeString: 'int dbus_message_iter_append_basic(void *iterator, int type, const char **value)',
  startInner: 'int dbus_message_iter_open_container(void *iterator, int type, const char *signature, void *inner)',
  endInner: 'int dbus_message_iter_close_container(void *iterator, void *inner)',
  pathOf: 'const char *dbus_message_get_path(void *message)',
  senderOf: 'const char *dbus_message_get_sender(void *message)',
  errorOf: 'const char *dbus_message_get_error_name(void *message)',
  memberOf: 'const char *dbus_message_get_member(void *message)',
  startReading: 'int dbus_message_iter_init(void *message, void *iterator)',
  typeOfValue: 'int dbus_message_iter_get_arg_type(void *iterator)',
  readNumber: 'void dbus_message_iter_get_basic(void *iterator, void *value)',
  readString: 'void dbus_message_iter_get_basic(void *iterator, _Out_ const char **value)',
  enter: 'void dbus_message_iter_recurse(void *iterator, void *inner)',
  next: 'int dbus_message_iter_next(void *iterator)',
};

export type Libdbus = Record<keyof typeof PROTOTYPES, Native>;

let loaded: Libdbus | undefined;

/** D-Bus's reference library, which every desktop with an accessibility bus has. Null where it is missing. */
export function loadLibdbus(): Libdbus | null {
  try {
    const library = loaded ? null : koffi.load('libdbus-1.so.3');
    return (loaded ??= Object.fromEntries(
      Object.entries(PROTOTYPES).map(([name, prototype]) => [name, library!.func(prototype)]),
    ) as unknown as Libdbus);
  } catch {
    return null;
  }
}
