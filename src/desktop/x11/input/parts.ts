import type { ScreenPort, WindowsPort } from '../../ports/index.js';
import type { Connection } from '../wire/index.js';

export interface X11Parts {
  readonly x: Connection;
  readonly windows: WindowsPort;
  readonly screen: ScreenPort;
}
