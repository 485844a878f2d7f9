// What takes long to make, and is alike each time: each Jest worker makes it once, and tests copy it.
import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { isRoot } from '../../../packages/file-owner/src/index.ts';
import { installBinaries } from '../../../packages/embedded-postgres/src/binaries.ts';
import { initialize } from '../../../packages/embedded-postgres/src/initialize.ts';
import { scratchFolder } from '../scratch.ts';

function templateFolder() {
  const { TEST_RUN_FOLDER, JEST_WORKER_ID } = process.env;
  const folder = TEST_RUN_FOLDER ? join(TEST_RUN_FOLDER, JEST_WORKER_ID) : scratchFolder();
  mkdirSync(folder, { recursive: true });
  return folder;
}

/** `cp` is several times faster than Node's own. */
export function copyFolder(from, to) {
  execFileSync('cp', ['-Rp', from, to]);
}

/** Puts a PostgreSQL folder at `to`, as `initdb` leaves it: the packaged one, or that of `build`. */
export function copyEmptyDatabase(to, build = undefined) {
  const folder = templateFolder();
  const template = join(folder, basename(build ?? 'postgres'));
  if (!existsSync(template)) initialize(build ?? installBinaries(folder, isRoot()), template);
  copyFolder(template, to);
}

/** Gives a data folder a local CA. Returns the settings for a certificate that it has issued. */
export async function copyCertificate(dataDir) {
  const template = join(templateFolder(), 'tls');
  if (!existsSync(template)) {
    const { issueLocalCertificate } =
      await import('../../../packages/certificates/src/local-ca.ts');
    const draft = scratchFolder();
    const { cert, key } = await issueLocalCertificate(draft, []);
    writeFileSync(join(draft, 'tls/site.pem'), `${cert}\n${key}`);
    // Where the console looks for the CA of a given certificate.
    copyFileSync(join(draft, 'tls/ca.pem'), join(draft, 'tls/ca.crt'));
    if (!existsSync(template)) renameSync(join(draft, 'tls'), template);
  }
  copyFolder(template, join(dataDir, 'tls'));
  const site = join(dataDir, 'tls/site.pem');
  return { tlsCert: site, tlsKey: site };
}
