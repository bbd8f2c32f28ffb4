// Records what the UI Automation providers of a window and its popups tell, for `replay.js`. This runs on Windows.
import fs from 'node:fs';
import path from 'node:path';
import { systemClock } from '../../dist/src/desktop/clock.js';
import { clientArea, rectToScreen } from '../../dist/src/desktop/frame.js';
import { createNativeWindows } from '../../dist/src/desktop/win32/elements/native.js';
import { Reader } from '../../dist/src/desktop/win32/uia/reader.js';
import { UiaTree } from '../../dist/src/desktop/win32/uia/tree.js';
import { root } from '../lab/tools.js';
import { readElements } from './replay.js';

const LIMIT_MS = 60_000;

/** The workflow uploads this folder. */
export const NEW_RECORDINGS = path.join(root, '.cache', 'uia-trees');

const handlesIn = ({ NativeWindowHandle: handle, children }) => [
  ...(handle ? [handle >>> 0] : []),
  ...children.flatMap(handlesIn),
];

function describeControl(native, hwnd, top) {
  const { role, name, alias, states, traits } = native.placeControl(hwnd, top);
  return { role, name, alias, states, traits };
}

/** Writes NAME.json, and gives its content. */
export function recordTree(name, hwnd) {
  const [reader, native] = [new Reader(), createNativeWindows(LIMIT_MS)];
  const budget = { totalMs: LIMIT_MS, endMs: systemClock.now() + LIMIT_MS };
  const snapshots = new Map();
  function ask(question) {
    const snapshot = reader.ask({ ...question, limitMs: LIMIT_MS }, budget);
    if (snapshot?.children) snapshots.set(question.hwnd, snapshot);
    return snapshot;
  }
  try {
    const elements = readElements(new UiaTree(hwnd, { isAvailable: () => true, ask }, native, { find: () => [] }, {}));
    const windows = [hwnd, ...native.windows.popups(hwnd)].map((top) => {
      const frame = native.windows.frame(top);
      const providers = native.providersIn(top).filter((each) => snapshots.has(each));
      const handles = [...providers, ...providers.flatMap((each) => handlesIn(snapshots.get(each)))].filter(
        (each) => each !== top,
      );
      return {
        hwnd: top,
        className: native.windows.info(top).className,
        area: rectToScreen(frame, clientArea(frame)),
        isMenu: native.windows.isMenu(top),
        hasMenuBar: native.hasMenuBar(top),
        controls: Object.fromEntries(handles.map((each) => [each, describeControl(native, each, top)])),
        providers: providers.map((each) => ({ hwnd: each, area: native.areaOf(each, top), root: snapshots.get(each) })),
      };
    });
    const text = `${JSON.stringify({ windows, elements })}\n`;
    fs.mkdirSync(NEW_RECORDINGS, { recursive: true });
    fs.writeFileSync(path.join(NEW_RECORDINGS, `${name}.json`), text);
    return JSON.parse(text);
  } finally {
    reader.close();
  }
}
