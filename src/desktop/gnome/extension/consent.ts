// Who may ask. Wayland withholds titles and pixels from other programs, so the user approves each caller.
import Clutter from 'gi://Clutter';
import Gio from 'gi://Gio';
import GLib from 'gi://GLib';
import { MessageDialogContent } from 'resource:///org/gnome/shell/ui/dialog.js';
import { ModalDialog } from 'resource:///org/gnome/shell/ui/modalDialog.js';
import { TOKEN_FILE, type Opening } from './protocol.js';

interface Caller {
  state: Opening['state'];
  readonly secret: string;
  readonly watch: number;
  dialog?: GObject;
}

const SECRET_BYTES = 32;
const MOST_OF_COMMAND = 120;
const tokenFile = (): string => GLib.build_filenamev([GLib.get_user_state_dir(), TOKEN_FILE]);

function readText(file: string): string {
  try {
    return new TextDecoder().decode(GLib.file_get_contents(file)[1]).trim();
  } catch {
    return '';
  }
}

function newSecret(): string {
  const stream = Gio.File.new_for_path('/dev/urandom').read(null);
  const bytes = stream.read_bytes(SECRET_BYTES, null);
  stream.close(null);
  return GLib.compute_checksum_for_bytes(GLib.ChecksumType.SHA256, bytes);
}

function keepConsent(): void {
  if (readText(tokenFile())) return;
  GLib.mkdir_with_parents(GLib.path_get_dirname(tokenFile()), 0o700);
  GLib.file_set_contents_full(
    tokenFile(),
    new TextEncoder().encode(`${newSecret()}\n`),
    GLib.FileSetContentsFlags.CONSISTENT,
    0o600,
  );
}

/** The bus tells the process, so a caller cannot name another. */
function describeCaller(sender: string): string {
  const daemon = [
    'org.freedesktop.DBus',
    '/org/freedesktop/DBus',
    'org.freedesktop.DBus',
    'GetConnectionUnixProcessID',
  ];
  const [pid] = Gio.DBus.session
    .call_sync(...daemon, new GLib.Variant('(s)', [sender]), null, 0, 1000, null)
    .deepUnpack();
  const command = readText(`/proc/${pid}/cmdline`)
    .replace(/[\p{C}\s]+/gu, ' ')
    .trim();
  return `Process ${pid}, “${command.slice(0, MOST_OF_COMMAND)}”,`;
}

/** A locked screen disables the extension. An approval outlasts that, and ends with its caller's connection. */
export class Callers {
  onChange: () => void = () => {};
  private readonly bySender: Map<string, Caller> = new Map();

  get isInUse(): boolean {
    return [...this.bySender.values()].some(({ state }) => state === 'approved');
  }

  isApproved(secret: string): boolean {
    return [...this.bySender.values()].some((each) => each.state === 'approved' && each.secret === secret);
  }

  /** The caller asks again until the user has answered. One dialog shows at a time. */
  open(sender: string, token: string, mayRemember: boolean): Omit<Opening, 'version'> {
    const caller = this.bySender.get(sender) ?? this.add(sender);
    if (caller.state === 'asking' && token !== '' && token === readText(tokenFile())) this.decide(caller, 'approved');
    if (caller.state === 'asking' && ![...this.bySender.values()].some(({ dialog }) => dialog))
      this.ask(sender, caller, mayRemember);
    return caller.state === 'approved' ? { state: caller.state, secret: caller.secret } : { state: caller.state };
  }

  /** Also forgets a consent that was kept. */
  revokeAll(): void {
    GLib.unlink(tokenFile());
    for (const caller of this.bySender.values()) this.decide(caller, 'refused');
  }

  closeDialogs(): void {
    for (const caller of this.bySender.values()) if (caller.dialog) this.decide(caller, 'refused');
  }

  private add(sender: string): Caller {
    const onGone = (): void => {
      this.bySender.delete(sender);
      Gio.bus_unwatch_name(caller.watch);
      this.decide(caller, 'refused');
    };
    const watch = Gio.DBus.session.watch_name(sender, Gio.BusNameWatcherFlags.NONE, null, onGone);
    const caller: Caller = { state: 'asking', secret: newSecret(), watch };
    this.bySender.set(sender, caller);
    return caller;
  }

  private decide(caller: Caller, state: Opening['state']): void {
    caller.dialog?.close();
    [caller.state, caller.dialog] = [state, undefined];
    this.onChange();
  }

  private ask(sender: string, caller: Caller, mayRemember: boolean): void {
    const description = `${describeCaller(sender)} wants to read the titles and the pictures of all windows and the clipboard, and to move and close windows.`;
    const dialog = new ModalDialog();
    dialog.contentLayout.add_child(
      new MessageDialogContent({ title: 'Let Mousewright see your windows?', description }),
    );
    const approve = (): void => this.decide(caller, 'approved');
    dialog.setButtons([
      { label: 'Deny', key: Clutter.KEY_Escape, default: true, action: () => this.decide(caller, 'refused') },
      { label: 'Allow Once', action: approve },
      ...(mayRemember ? [{ label: 'Always Allow', action: () => (keepConsent(), approve()) }] : []),
    ]);
    if (dialog.open()) caller.dialog = dialog;
    else dialog.destroy();
  }
}
