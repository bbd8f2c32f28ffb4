import koffi, { type LibraryHandle } from 'koffi';
import { MousewrightError } from '../../../errors.js';

function load(): LibraryHandle {
  try {
    return koffi.load('libxcb.so.1');
  } catch (cause) {
    throw new MousewrightError(
      'NO_DESKTOP',
      'libxcb.so.1 is missing. Install the package libxcb1 (Debian, Ubuntu) or libxcb (Fedora, Arch, Alpine).',
      { cause },
    );
  }
}

// XCB rather than Xlib: its errors are values, where Xlib's end the process.
const library = load();

export const xcb = {
  connect: library.func('void *xcb_connect(const char *display, int *screen)'),
  disconnect: library.func('void xcb_disconnect(void *connection)'),
  hasError: library.func('int xcb_connection_has_error(void *connection)'),
  flush: library.func('int xcb_flush(void *connection)'),
  generateId: library.func('uint32_t xcb_generate_id(void *connection)'),
  fileDescriptor: library.func('int xcb_get_file_descriptor(void *connection)'),
  setup: library.func('void *xcb_get_setup(void *connection)'),
  sendRequest: library.func('uint32_t xcb_send_request(void *connection, int flags, void *vector, void *request)'),
  sendDescriptor: library.func('void xcb_send_fd(void *connection, int descriptor)'),
  discardReply: library.func('void xcb_discard_reply(void *connection, uint32_t sequence)'),
  pollForReply: library.func('int xcb_poll_for_reply(void *connection, uint32_t sequence, void *reply, void *error)'),
  pollForEvent: library.func('void *xcb_poll_for_event(void *connection)'),
  pollForQueuedEvent: library.func('void *xcb_poll_for_queued_event(void *connection)'),
};
