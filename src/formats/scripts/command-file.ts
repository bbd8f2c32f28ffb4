import { getNodeValue } from 'jsonc-parser';
import { messageOf } from '../../errors.js';
import { decodeText } from '../decode-text.js';
import { JsonFile } from '../json.js';
import { MIB, readLimited } from '../read-file.js';
import { decodeCommands } from './command-bytes.js';
import { checkCommand, type Command } from './commands.js';

export const MAX_SCRIPT_BYTES = MIB;

/** Command codes end at 17, so only JSON starts with a higher byte. White space and UTF-16 can look like either. */
function isJson(bytes: Buffer, file: string): boolean {
  if (/\.jsonc?$/i.test(file)) return true;
  const start = bytes.toString('latin1', 0, 4096);
  return /^(\xef\xbb\xbf|\xff\xfe|\xfe\xff|[ [{/])/.test(start) || /^\s+\[\s*(\{\s*"|\]\s*$)/.test(start);
}

/** Reads a script of command bytes, or a JSON list of commands. */
export async function loadScript(file: string): Promise<Command[]> {
  const bytes = await readLimited(file, MAX_SCRIPT_BYTES);
  if (!isJson(bytes, file)) return decodeCommands(bytes, file);
  // A wrong guess at a code page would be typed out.
  const json: JsonFile = new JsonFile(decodeText(bytes, file), file);
  if (json.root.type !== 'array') json.fail(json.root, 'a script is a list of commands');
  return json.root.children!.map((node, i) => {
    try {
      return checkCommand(`commands[${i}]`, getNodeValue(node));
    } catch (error) {
      return json.fail(node, messageOf(error));
    }
  });
}
