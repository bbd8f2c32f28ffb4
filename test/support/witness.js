import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { root } from '../lab/tools.js';

/** Starts a witness process. `call` runs one of its commands; `log` fills with what its windows receive. */
export const startWitness = (name, env = process.env) =>
  follow(spawn(process.execPath, [path.join(root, `test/witness/${name}.js`)], { env }));

/** Starts one of test/programs/. Debian's own Python is the one that has the toolkits. */
export const startToolkit = (name, env, args = []) =>
  follow(spawn('/usr/bin/python3', ['-B', path.join(root, `test/programs/${name}.py`), ...args], { env }));

function follow(child) {
  const log = [];
  const pending = new Map();
  let errors = '';
  let nextId = 0;
  child.stderr.on('data', (text) => (errors += text));
  child.stdin.on('error', () => {});
  createInterface(child.stdout).on('line', (line) => {
    const message = JSON.parse(line);
    if ('id' in message) pending.get(message.id)(message.result);
    else log.push(message);
  });
  // Wine's desktop process can inherit the pipes, and would keep them open.
  const ended = once(child, 'exit').then(() => child.stdio.forEach((pipe) => pipe.destroy()));
  const died = ended.then(() => Promise.reject(new Error(`The witness ended. ${errors}`)));
  died.catch(() => {});

  return {
    log,
    pid: child.pid,
    signal: (name) => child.kill(name),
    ended,
    call(command, ...args) {
      const id = nextId++;
      child.stdin.write(`${JSON.stringify({ id, name: command, args })}\n`);
      return Promise.race([new Promise((resolve) => pending.set(id, resolve)), died]);
    },
    stop() {
      if (process.platform !== 'win32') child.kill('SIGCONT');
      child.stdin.end();
      return ended;
    },
  };
}
