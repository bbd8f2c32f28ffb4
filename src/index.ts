// The declarations use AsyncDisposable, which the default library of most targets lacks.
/// <reference lib="esnext.disposable" preserve="true" />
import './unbundled.js';

export { MouseButton, NO_CURSOR_RESTORE } from './contract.js';
export type { Hwnd, MousePlugin, MouseProvider, Point, Rect, Size } from './contract.js';
export type { Device } from './desktop/ports/listener.js';
export type { Monitor } from './desktop/ports/screen.js';
export type { WindowInfo } from './desktop/ports/windows.js';
export { forgetConsent } from './desktop/registry.js';
export type { Modifier } from './desktop/virtual-keys.js';
export { MousewrightError, type ErrorCode } from './errors.js';
export { decodeCommands, encodeCommands } from './formats/scripts/command-bytes.js';
export type { Command, CommandKey } from './formats/scripts/commands.js';
export { encodePng, type Image } from './formats/pictures/image.js';
export { loadTableMap, parseTableMap, type TableMap } from './formats/maps/table-map.js';
export type { BackgroundInput } from './host/input/background.js';
export { openHost } from './host/open.js';
export type { Table } from './host/table.js';
export type { ActionEvent, Host, HostOptions } from './host/types.js';
export type { WindowQuery } from './host/windows/window-query.js';
export type { Hotkey } from './host/listening/hotkey.js';
export { keyCode, keyName, type Key, type KeyCombo } from './desktop/key-names.js';
export type { Keyboard } from './host/input/keyboard.js';
export type { InputEvent } from './engine/listening/listen-filter.js';
export type { Subscription } from './engine/listening/listener.js';
export type { Mouse } from './host/input/mouse.js';
export type { Sequence } from './host/input/sequence.js';
export { decodePng, loadPicture } from './formats/pictures/picture.js';
export type { Match } from './engine/resolve/selector.js';
export type { Locator } from './host/locator/locator.js';
export type { LocatorQuery } from './host/locator/query.js';
export { findPicture } from './vision/find.js';
export type { Role } from './roles.js';
export type { App, AppWindow } from './host/app.js';
export type { ElementState } from './host/locator/read.js';
