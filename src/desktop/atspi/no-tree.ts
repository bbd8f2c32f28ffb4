// Why a window shows no elements, and what to do about it.
import { readFileSync } from 'node:fs';
import { LAUNCH_VARIABLE } from '../ports/index.js';

const TURN_ON =
  'Start it with host.launch. Or start GTK programs without NO_AT_BRIDGE, Qt ones with QT_LINUX_ACCESSIBILITY_ALWAYS_ON=1, and Chromium or Electron with ACCESSIBILITY_ENABLED=1 and --force-renderer-accessibility';
const OTHER_NEEDS =
  "Chromium and Electron need the argument --force-renderer-accessibility, and GTK 2 the packages libgail-common and libatk-adaptor. Slint and other users of AccessKit need a headless desktop, or the session's setting org.a11y.Status.ScreenReaderEnabled, which can start a screen reader. Tk has no tree";
const JAVA_NEEDS =
  'That needs the package libatk-wrapper-java-jni. host.launch turns it on through JAVA_TOOL_OPTIONS, unless its env sets that variable';

function readOf(pid: number | null, file: string): string {
  try {
    return readFileSync(`/proc/${pid}/${file}`, 'latin1');
  } catch {
    return '';
  }
}

/** The rest of a sentence about the window. `tops` counts the top-level objects of its program. */
export function explainNoTree(
  pid: number | null,
  { tops, hasRegistry, isUnlisted }: { tops: number; hasRegistry: boolean; isUnlisted: boolean },
): string {
  if (!hasRegistry)
    return 'shows no accessibility tree, since the registry of the accessibility bus does not answer. Start the desktop session and the program again';
  if (isUnlisted)
    return 'shows no accessibility tree, since the registry of the accessibility bus does not list its program, as happens once a registry has died. Start the program again';
  if (tops > 0)
    return "has a program whose accessibility tree does not fit the window's place and size, so no element can be placed";
  const variables = readOf(pid, 'environ');
  const isLaunched = variables.includes(`${LAUNCH_VARIABLE}=`);
  const libraries = readOf(pid, 'maps');
  if (libraries.includes('/libjvm.so') && !libraries.includes('/libatk-wrapper.so'))
    return `shows no accessibility tree, since Java has not loaded its bridge. ${JAVA_NEEDS}`;
  return `shows no accessibility tree. ${isLaunched ? 'It was started with accessibility on' : TURN_ON}. ${OTHER_NEEDS}`;
}
