import { execFileSync } from 'node:child_process';
import { statfsSync } from 'node:fs';
import { onRelease, scratchFolder } from '../scratch.ts';

/** Only root may mount, so another user needs `sudo` without a password. */
function asRoot(...command) {
  const [program, ...args] = process.getuid() === 0 ? command : ['sudo', '-n', ...command];
  execFileSync(program, args);
}

/** An empty file system of this many mebibytes, in memory. */
export function smallVolume(mebibytes) {
  const path = scratchFolder();
  const options = `size=${mebibytes}m,mode=755,uid=${process.getuid()}`;
  asRoot('mount', '-t', 'tmpfs', '-o', options, 'belfry-test', path);
  onRelease(() => asRoot('umount', '--lazy', path));
  const freeBytes = () => statfsSync(path).bavail * statfsSync(path).bsize;
  return { path, freeBytes };
}
