import t from 'tap';
import { distributionIn } from '../../dist/src/cli/shared/system.js';

t.test("the distribution's name is read however it is quoted", async (t) => {
  for (const [text, name] of [
    ['NAME="Debian"\nPRETTY_NAME="Debian 12 (bookworm)"\n', 'Debian 12 (bookworm)'],
    ["\uFEFFPRETTY_NAME='Arch Linux'\r\nID=arch\r\n", 'Arch Linux'],
    ['PRETTY_NAME="A \\"B\\""', 'A "B"'],
    ['# PRETTY_NAME=Old\nPRETTY_NAME=""\nCPE_NAME=x\nNAME=Gentoo', 'Gentoo'],
    ['', undefined],
  ])
    t.equal(distributionIn(text), name);
});
