// The extension of GNOME Shell that tells a host what the shell alone knows.
import Gio from 'gi://Gio';
import GLib from 'gi://GLib';
import Meta from 'gi://Meta';
import Shell from 'gi://Shell';
import St from 'gi://St';
import * as Main from 'resource:///org/gnome/shell/ui/main.js';
import { Button } from 'resource:///org/gnome/shell/ui/panelMenu.js';
import { Callers } from './consent.js';
import { createHandlers } from './handlers.js';
import { INTERFACE, OBJECT_PATH, UUID, VERSION, type Opening, type Reply } from './protocol.js';

const INTROSPECTION = `<node><interface name="${INTERFACE}">
  <method name="Open"><arg type="s" direction="in"/><arg type="b" direction="in"/><arg type="s" direction="out"/></method>
  <method name="Ask"><arg type="s" direction="in"/><arg type="s" direction="in"/><arg type="s" direction="out"/></method>
</interface></node>`;

const callers = new Callers();
const isLocked = (): boolean => Main.sessionMode.isLocked || !!Main.screenShield?.active;
const reply = (invocation: GObject, value: Opening | Reply): void =>
  invocation.return_value(new GLib.Variant('(s)', [JSON.stringify(value)]));

function createIndicator(): GObject {
  const button = new Button(0.5, 'Mousewright is in use');
  button.add_child(
    new St.Icon({ icon_name: 'input-mouse-symbolic', style_class: 'system-status-icon privacy-indicator' }),
  );
  button.menu.addAction('Stop Mousewright, and forget the consent', () => callers.revokeAll());
  Main.panel.addToStatusArea(UUID, button);
  return button;
}

export default class MousewrightExtension {
  private cleanUps: (() => void)[] = [];

  enable(): void {
    let copies = 0;
    const selection = Shell.Global.get().display.get_selection();
    const onCopy = selection.connect('owner-changed', (_: unknown, type: number) => {
      if (type === Meta.SelectionType.SELECTION_CLIPBOARD) copies++;
    });
    const handlers = new Map<string, (request: never) => unknown>(Object.entries(createHandlers(() => copies)));

    async function answer(secret: string, text: string): Promise<Reply> {
      if (isLocked()) return { refusal: 'locked' };
      if (!callers.isApproved(secret)) return { refusal: 'not approved' };
      const request = JSON.parse(text) as { type: string };
      const value = await handlers.get(request.type)!(request as never);
      return isLocked() ? { refusal: 'locked' } : { value };
    }

    const service = Gio.DBusExportedObject.wrapJSObject(INTROSPECTION, {
      OpenAsync([token, mayRemember]: [string, boolean], invocation: GObject): void {
        const opening = isLocked()
          ? ({ state: 'locked' } as const)
          : callers.open(invocation.get_sender(), token, mayRemember);
        reply(invocation, { ...opening, version: VERSION });
      },
      AskAsync: ([secret, text]: [string, string], invocation: GObject): Promise<void> =>
        answer(secret, text).then(
          (value) => reply(invocation, value),
          (error: unknown) => reply(invocation, { error: String(error) }),
        ),
    });
    service.export(Gio.DBus.session, OBJECT_PATH);

    const indicator = createIndicator();
    callers.onChange = () => (indicator.visible = callers.isInUse);
    callers.onChange();
    this.cleanUps = [() => service.unexport(), () => selection.disconnect(onCopy), () => indicator.destroy()];
  }

  disable(): void {
    callers.closeDialogs();
    callers.onChange = () => {};
    for (const cleanUp of this.cleanUps.splice(0)) cleanUp();
  }
}
