import { byId, copyText, delay, explain, onClick, say } from './dom.js';
import type { Live } from './live.js';
import type { PanePoint, PickedElement } from './protocol.js';
import { call } from './server.js';
import type { AimTarget, View } from './view.js';

/** The real pointer picks where it rests for this long, so its way back to the editor picks nothing. */
const REST_MS = 400;

/** Shows the element that the user points at, on the canvas or in the real window. */
export class Picker {
  isOn: boolean = false;
  /** Whether a click or the real pointer has chosen the element, so that moves over the canvas leave it. */
  private isHeld: boolean = false;
  private wanted: PanePoint | null = null;
  private isAsking: boolean = false;
  private code: string | null = null;
  /** Counts the switchings and the changes of window, each of which outdates the answers that are on their way. */
  private session: number = 0;

  constructor(
    private readonly live: Live,
    private readonly view: View,
  ) {
    onClick('copy-selector', 'pick-status', async () => say('pick-status', await copyText(this.code!)));
    live.addEventListener('window', () => this.turn(this.isOn));
  }

  turn(isOn: boolean): void {
    Object.assign(this, { isOn, isHeld: false, wanted: null });
    byId('pick').ariaPressed = String(isOn);
    byId('picker').hidden = !isOn;
    byId('editing').hidden = isOn;
    this.show(null, '');
    const session = ++this.session;
    if (isOn) void this.followPointer(session);
  }

  /** A point of the canvas. A press holds its element, and a move counts only while none is held. */
  pointAt({ x, y }: AimTarget, by: 'press' | 'move'): void {
    if (!this.live.window || (by === 'move' && this.isHeld)) return;
    this.isHeld = by === 'press';
    void this.ask({ pane: this.live.window.hwnd, x: Math.floor(x), y: Math.floor(y) });
  }

  private async readPointer(): Promise<PanePoint | null> {
    const { window } = this.live;
    const at = window && (await call('pointer', window).catch((error: Error) => error));
    say('pointer-problem', at instanceof Error ? explain(at) : '', 'warn');
    return at instanceof Error ? null : at;
  }

  private async followPointer(session: number): Promise<void> {
    // A pointer that merely lay over the window when picking began has not been pointed at anything.
    let last = JSON.stringify(await this.readPointer());
    let picked = last;
    while (session === this.session) {
      const at = await this.readPointer();
      const place = JSON.stringify(at);
      if (place !== last) [last, picked] = [place, ''];
      else if (at && place !== picked && session === this.session) {
        [picked, this.isHeld] = [place, true];
        void this.ask(at);
      }
      await delay(REST_MS);
    }
  }

  /** One request runs at a time, and the latest point waits for it. */
  private async ask(at: PanePoint): Promise<void> {
    this.wanted = at;
    // The selector on show is of an earlier point until the answer comes.
    byId('copy-selector').disabled = true;
    if (this.isAsking) return;
    this.isAsking = true;
    while (this.wanted && this.live.window) {
      const [request, session] = [{ ...this.live.window, at: this.wanted }, this.session];
      this.wanted = null;
      const picked = await call('pick', request).catch((error: Error) => error);
      if (session !== this.session) continue;
      if (picked instanceof Error) this.show(null, explain(picked));
      else if (!picked) this.show(null, 'The program tells of no element there.');
      else this.show(picked, picked.code ? '' : 'No selector matches just this element now. Point at it again.');
    }
    this.isAsking = false;
  }

  private show(picked: PickedElement | null, problem: string): void {
    this.code = picked?.code ?? null;
    byId('picked').hidden = !picked;
    for (const field of ['role', 'name', 'id', 'code'] as const)
      byId(`picked-${field}`).textContent = picked?.[field] ?? '';
    byId('copy-selector').disabled = !this.code || !!this.wanted;
    say(
      'pick-status',
      problem || (picked && !picked.rect ? 'It is in a popup, which the picture does not show.' : ''),
      problem ? 'warn' : 'faint',
    );
    this.view.picked = picked?.rect ? { label: `${picked.role} ${picked.name}`.trim(), rect: picked.rect } : null;
    this.view.redraw();
  }
}
