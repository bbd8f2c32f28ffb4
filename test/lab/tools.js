import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

export const root = path.resolve(fileURLToPath(import.meta.url), '../../..');
export const cache = path.join(root, '.cache');
export const cli = path.join(root, 'dist/src/cli/main.js');

/** The full path of a program on PATH, or undefined. */
export function which(program) {
  const name = process.platform === 'win32' ? `${program}.exe` : program;
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  return folders.map((folder) => path.join(folder, name)).find(existsSync);
}

/** Resolves to the first truthy value of `probe`. */
export async function until(what, probe, timeoutMs = 30_000) {
  const deadline = Date.now() + timeoutMs;
  for (;;) {
    const value = await probe();
    if (value) return value;
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${what}`);
    await delay(3);
  }
}

/** Runs a program to its end. Never rejects. */
export function run(program, args, options = {}) {
  return new Promise((resolve) => {
    const child = execFile(program, args, { maxBuffer: 1 << 28, ...options }, (error, stdout, stderr) =>
      resolve({ code: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
    child.stdin.end();
  });
}

/** Runs a program that has to succeed, and returns what it printed. */
export async function must(program, args, options) {
  const { code, stdout, stderr } = await run(program, args, options);
  if (code !== 0) throw new Error(`${program} ${args.join(' ')} ended with ${code}\n${stdout}${stderr}`);
  return stdout;
}

/** Node parses these certificates at every start, which takes longer than the start itself. Only npm needs them. */
const CERTIFICATES = process.env.NODE_EXTRA_CA_CERTS ?? process.env.MOUSEWRIGHT_TEST_CERTIFICATES;

export function npm(args, { env = process.env, ...rest } = {}) {
  const options = { ...rest, env: { ...env, NODE_EXTRA_CA_CERTS: CERTIFICATES } };
  if (process.platform !== 'win32') return must('npm', args, options);
  // npm is a batch file on Windows, which only a shell can start.
  const script = process.env.npm_execpath ?? path.join(process.execPath, '../node_modules/npm/bin/npm-cli.js');
  return must(process.execPath, [script, ...args], options);
}

/** Keeps the extra certificates from every process that this one starts, except npm. */
export function withholdCertificates() {
  if (CERTIFICATES) process.env.MOUSEWRIGHT_TEST_CERTIFICATES = CERTIFICATES;
  delete process.env.NODE_EXTRA_CA_CERTS;
}

/** This process's environment without the user's display, so that no test can reach it. */
export function headlessEnv() {
  const env = { ...process.env };
  delete env.DISPLAY;
  delete env.WAYLAND_DISPLAY;
  delete env.SWAYSOCK;
  delete env.I3SOCK;
  delete env.AT_SPI_BUS_ADDRESS;
  delete env.XDG_SESSION_TYPE;
  delete env.DBUS_SESSION_BUS_ADDRESS;
  return env;
}
