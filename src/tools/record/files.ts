// A whole path that is typed into a file dialog and confirmed, as one call of `chooseFile`.
import path from 'node:path';
import { isFileDialog } from '../../host/locator/widgets/file-dialog.js';
import { focusedField, type Run } from './edits.js';
import { isPlainPress, settled, type Gesture } from './gestures.js';

const CONFIRMING_BUTTON = /^(open|save|select|choose|export|ok)\b/i;

function confirms(gesture: Gesture): boolean {
  if (gesture.type === 'keys') return gesture.keys === 'Enter';
  const element = gesture.targets[0]?.element;
  return isPlainPress(gesture) && element?.role === 'button' && CONFIRMING_BUTTON.test(element.name.trim());
}

/** `edit` is the run that begins `gestures`. A dialog that stays open, as to ask about overwriting, keeps its plain steps. */
export function fileRun(gestures: readonly Gesture[], { steps: [step, another], count }: Run): Run | null {
  const [typing, confirming] = [gestures[count - 1]!, gestures[count]];
  const typed = step?.type === 'call' && step.call === 'fill' && !another ? step.text! : '';
  if (!path.isAbsolute(typed) || !confirming || !confirms(confirming)) return null;
  const reading = [typing.latest, typing.next].find(focusedField);
  const hwnd = focusedField(reading)?.hwnd;
  const parts = reading?.elements?.filter((each) => each.hwnd === hwnd) ?? [];
  const after = (settled(confirming) ?? confirming.next)?.elements;
  const hasClosed = after?.every((each) => each.hwnd !== hwnd);
  return hasClosed && isFileDialog(parts) ? { count: count + 1, steps: [{ type: 'file', path: typed }] } : null;
}
