// A practice table. It gives the bot a turn, takes one decision, and gives the next turn a moment later.
// Its two lamps light in turn, so that a turn that is over cannot be taken for the next.
export const SIZE = { width: 400, height: 260 };

const rect = (left, top, right, bottom) => ({ left, top, right, bottom });
const contains = ({ left, top, right, bottom }, { x, y }) => x >= left && x <= right && y >= top && y <= bottom;

const LAMPS = [rect(20, 20, 39, 39), rect(50, 20, 69, 39)];
const TRACK = rect(50, 110, 350, 130);
const BUTTONS = [
  { name: 'pass', area: rect(20, 180, 119, 239), color: 0xa83232, hovered: 0xff9a8a },
  { name: 'call', area: rect(150, 180, 249, 239), color: 0x2e8b57, hovered: 0x9af0b8 },
  { name: 'raise', area: rect(280, 180, 379, 239), color: 0x2f62b5, hovered: 0x9cc4ff },
];
const COLOR = { felt: 0x14322b, off: 0x3a4440, lit: 0xffd23f, thumb: 0xe8eef2 };
const NEXT_TURN_MS = 150;

/**
 * `fill(rect, color)` paints, `after(ms, callback)` sets a timer, and `log(entry)` gets each decision and each stray press.
 * Gives the function that takes the window's mouse events.
 */
export function startTable({ fill, after, log }) {
  let [turn, isOpen, amount] = [0, true, 0];
  let [hovered, pressed] = [undefined, undefined];

  function paint() {
    fill(rect(0, 0, SIZE.width - 1, SIZE.height - 1), COLOR.felt);
    LAMPS.forEach((lamp, i) => fill(lamp, isOpen && turn % 2 === i ? COLOR.lit : COLOR.off));
    for (const button of BUTTONS)
      fill(button.area, !isOpen ? COLOR.off : button === hovered ? button.hovered : button.color);
    fill(TRACK, COLOR.off);
    fill({ ...TRACK, left: TRACK.left + 3 * amount - 4, right: TRACK.left + 3 * amount + 4 }, COLOR.thumb);
  }

  function decide({ name }) {
    log({ turn, decision: name, ...(name === 'raise' && { amount }) });
    [turn, isOpen, amount] = [turn + 1, false, 0];
    after(NEXT_TURN_MS, () => ((isOpen = true), paint()));
  }

  paint();
  return (event) => {
    if (!['move', 'down', 'up', 'leave'].includes(event.type)) return;
    const before = [hovered, amount, isOpen];
    hovered = event.type === 'leave' ? undefined : BUTTONS.find(({ area }) => contains(area, event));
    if (event.type === 'down') pressed = isOpen ? (hovered ?? (contains(TRACK, event) ? TRACK : undefined)) : undefined;
    if (event.type === 'down' && !pressed) log({ turn, stray: { x: event.x, y: event.y } });
    if (pressed === TRACK && event.type !== 'leave')
      amount = Math.max(0, Math.min(100, Math.round((event.x - TRACK.left) / 3)));
    if (event.type === 'up' && pressed && pressed === hovered) decide(pressed);
    if (event.type === 'up') pressed = undefined;
    if ([hovered, amount, isOpen].some((value, i) => value !== before[i])) paint();
  };
}
