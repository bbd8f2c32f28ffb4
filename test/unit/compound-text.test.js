import t from 'tap';
import { decodeCompoundText } from '../../dist/src/formats/compound-text.js';

for (const [text, source] of [
  ['Grüße', 'Gr\xfc\xdfe'],
  ['a Да é', 'a \x1b-L\xb4\xd0 \x1b-A\xe9'],
  ['—x', '\x1b%G\xe2\x80\x94\x1b%@x'],
  ['日本 x', '\x1b$(BF|K\\\x1b(B x'],
  ['한中ｱ', '\x1b$)C\xc7\xd1\x1b$(AVP\x1b)I\xb1'],
  ['Дx', '\x1b%/1\x80\x88koi8-r\x02\xe4x'],
  ['中', '\x1b%/2\x80\x89big5-0\x02\xa4\xa4'],
  ['ab', '\x9b1]a\x9b]b'],
  ['a\uFFFD', 'a\x1b-~\xe9'],
])
  t.equal(decodeCompoundText(Buffer.from(source, 'latin1')), text, text);
