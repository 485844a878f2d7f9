// A folder that lasts for one run of Jest, for what its test files can share.
import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export default function makeRunFolder() {
  const folder = (process.env.TEST_RUN_FOLDER = mkdtempSync(join(tmpdir(), 'belfry-run-')));
  chmodSync(folder, 0o755);
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
}
