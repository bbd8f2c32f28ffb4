// The input of one step of an action, in words.
import { MouseButton } from '../../contract.js';
import { keyName } from '../../desktop/key-names.js';
import type { Op } from '../../engine/playback/job.js';
import { formatPoint } from '../../geometry.js';

const buttonName = (button: MouseButton): string =>
  (Object.entries(MouseButton).find(([, each]) => each === button)?.[0] ?? '').toLowerCase();

export function keysIn(ops: readonly Op[]): string {
  const name = (op: Op): string[] => {
    if (op.type === 'text') return [JSON.stringify(op.text)];
    if (op.type === 'char' && op.down) return [JSON.stringify(String.fromCodePoint(op.codePoint))];
    return op.type === 'key' && op.down ? [keyName(op.code) ?? String(op.code)] : [];
  };
  return ops.flatMap(name).join(' ');
}

/** It never says which keys, since those may be a password. */
export function describeOps(ops: readonly Op[]): string {
  const move = ops.findLast((op) => op.type === 'move');
  const buttons = ops.filter((op) => op.type === 'button');
  const button = buttons.find(({ down }) => down) ?? buttons[0];
  const notches = ops.reduce((sum, op) => sum + (op.type === 'wheel' ? Math.hypot(op.notches.x, op.notches.y) : 0), 0);
  const parts = [
    move && `move to ${formatPoint(move.at)}`,
    button && `${button.down ? 'press' : 'release'} the ${buttonName(button.button)} button`,
    notches > 0 && `turn the wheel by ${Math.round(notches)}`,
    keysIn(ops) && 'send keys',
  ];
  return parts.filter(Boolean).join(', ');
}
