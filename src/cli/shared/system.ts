import fs from 'node:fs';
import os from 'node:os';

/** The distribution's name in an `os-release` file, whose values may be quoted as in a shell. */
export function distributionIn(text: string): string | undefined {
  const valueOf = (name: string): string | undefined =>
    new RegExp(`^\\s*${name}=(["']?)(.*?)\\1\\s*$`, 'm').exec(text)?.[2]?.replace(/\\(.)/g, '$1');
  return valueOf('PRETTY_NAME') || valueOf('NAME');
}

function readDistribution(): string | undefined {
  for (const file of ['/etc/os-release', '/usr/lib/os-release']) {
    try {
      return distributionIn(fs.readFileSync(file, 'utf8'));
    } catch {
      // A system may have either file, or none.
    }
  }
}

/** The operating system, as a bug report names it. */
export function describeSystem(): string {
  const kernel = `${os.type()} ${os.release()} ${os.machine()}`;
  const distribution = process.platform === 'linux' && readDistribution();
  return distribution ? `${kernel}, ${distribution}` : kernel;
}
