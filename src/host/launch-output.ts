import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { attempt } from '../engine/playback/held.js';
import { delayInBackground } from '../timers.js';

const KEPT_BYTES = 2000;
/** A larger file is emptied, so that a talkative program does not fill the disk. Windows refuses that for a file that is appended to. */
const MOST_BYTES = 1 << 20;
const TRIM_MS = 1000;

/**
 * A launched program's output, in a temporary file that has no name. A pipe would fill while this process is busy,
 * as in `execSync`, and the program would then hang.
 */
export class LaunchOutput {
  /** What to give the program as its output. Without a temporary folder, the output is lost. */
  stdio: number | 'ignore';

  constructor() {
    const file = path.join(os.tmpdir(), `mousewright-${randomUUID()}.log`);
    try {
      this.stdio = fs.openSync(file, 'ax+', 0o600);
    } catch {
      this.stdio = 'ignore';
    }
    attempt(() => fs.unlinkSync(file));
  }

  /** The end of the output so far. */
  tail(): string {
    if (this.stdio === 'ignore') return '';
    const bytes = Buffer.alloc(KEPT_BYTES);
    const start = Math.max(0, fs.fstatSync(this.stdio).size - KEPT_BYTES);
    return bytes.toString('utf8', 0, fs.readSync(this.stdio, bytes, 0, KEPT_BYTES, start)).replaceAll('\r\n', '\n');
  }

  /** Once the program has shown its window, nothing reads its output. */
  keepSmall(): void {
    const { stdio } = this;
    if (stdio === 'ignore') return;
    attempt(() => fs.fstatSync(stdio).size > MOST_BYTES && fs.ftruncateSync(stdio));
    void delayInBackground(TRIM_MS).then(() => this.keepSmall());
  }

  close(): void {
    if (this.stdio !== 'ignore') fs.closeSync(this.stdio);
    this.stdio = 'ignore';
  }
}
