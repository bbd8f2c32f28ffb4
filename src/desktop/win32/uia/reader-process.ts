// The process that makes the UI Automation calls. A provider that hangs blocks its caller for good, and only a process can be ended then.
import fs from 'node:fs';
import { makeProcessDpiAware, physically } from '../dpi.js';
import { user32 } from '../libs/index.js';
import { ComError } from './automation.js';
import { Client } from './client.js';
import { createInstance } from './com.js';
import { isRefusal } from '../../../errors.js';
import { nowMs } from '../../../timers.js';
import { GUIDS, HRESULT } from './constants.js';
import { keepConnectionUnderWine } from '../wine/uia-connection.js';
import type { Answer, Request, Snapshot } from './protocol.js';

// UI Automation's own threads convert the rects and the points, so one thread's awareness is not enough.
makeProcessDpiAware();

const pipe = fs.openSync(process.argv[2]!, 'r+');

/** Sends the result of `work` or its failure, and tells which it was. */
function reply(work: () => Snapshot | null): boolean {
  let answer: Answer;
  try {
    answer = { snapshot: physically(work) };
  } catch (error) {
    answer = {
      result: error instanceof ComError ? error.result : isRefusal(error) ? HRESULT.UIA_E_TIMEOUT : 0,
      message: (error as Error).message,
    };
  }
  fs.writeFileSync(pipe, `${JSON.stringify(answer)}\n`);
  return 'snapshot' in answer;
}

let endMs = Infinity;

/** A reading that nobody waits for would hold up the next one. */
function onProgress(): void {
  if (nowMs() > endMs) throw new Error('the time is up');
  fs.writeSync(pipe, '\n');
}

let client: Client;
const isReady = reply(() => {
  const automation = createInstance(GUIDS.CLSID_CUIAutomation8, GUIDS.IID_IUIAutomation);
  client = new Client(automation, { onProgress, holds: (outer, inner) => user32.IsChild(outer, inner) !== 0 });
  return null;
});

// A request is short, and comes in one write.
const buffer = Buffer.alloc(4096);
for (let length; isReady && (length = fs.readSync(pipe, buffer)) > 0;) {
  const request = JSON.parse(buffer.toString('utf8', 0, length)) as Request;
  endMs = nowMs() + (request.leftMs ?? Infinity);
  reply(() => {
    if ('hwnd' in request) keepConnectionUnderWine(request.hwnd, request.limitMs);
    return client.answer(request);
  });
}
