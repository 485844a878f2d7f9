import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { asOwner, giveFolder, readOwned, serverAccount } from '@belfry/file-owner';
import type { Logger } from 'pino';
import { accountFor } from './accounts.ts';
import { installBinaries, packagedBinaries } from './binaries.ts';
import { restoreEmptyFolders } from './empty-folders.ts';
import { lockFolder } from './folder-lock.ts';
import { databaseUser, initialize, passwordFile } from './initialize.ts';
import { installedBuild, majorVersion } from './installed-build.ts';
import {
  portOfPostmaster,
  startPostmaster,
  stopPostmaster,
  type PostmasterOptions,
} from './postmaster.ts';
import { Volume } from './volume.ts';

export interface EmbeddedPostgres {
  url: string;
  /** Present if this process runs the server. */
  volume?: Volume;
  stop: () => Promise<void>;
}

interface EmbeddedOptions {
  dataDir: string;
  /** Where the PostgreSQL to run is installed. */
  postgresDir: string | undefined;
}

/**
 * A package manager may upgrade an installed build under the running server, and a newer library
 * need not load into it. So the one that Belfry's functions need is loaded at the start.
 */
const forInstalledBuild = { shared_preload_libraries: 'plpgsql' };

/**
 * Runs PostgreSQL in `<dataDir>/postgres`, on a free loopback port behind a random password, and
 * starts it again should it die.
 */
export async function startEmbeddedPostgres(
  { dataDir, postgresDir }: EmbeddedOptions,
  log: Logger,
): Promise<EmbeddedPostgres> {
  const account = accountFor(dataDir);
  const installed = installedBuild(postgresDir, account);
  const { version } = installed ?? packagedBinaries();
  asOwner(dataDir, (top) => fs.mkdirSync(top, { recursive: true, mode: 0o700 }));
  const unlock = lockFolder(dataDir);
  try {
    const folder = join(dataDir, 'postgres');
    const binaries = installed?.folder ?? installBinaries(dataDir, account !== undefined);
    const build = installed ? 'installed' : 'packaged';
    log.info({ build, version, folder: binaries }, 'Starting the embedded PostgreSQL');
    if (!fs.existsSync(folder)) initialize(binaries, folder);
    checkMajorVersion(dataDir);
    await stopPostmaster(folder);
    const restored = restoreEmptyFolders(dataDir);
    if (restored.length > 0) log.warn({ folders: restored }, 'Made missing empty folders again');
    // In root's own folder, only root can have made a link.
    if (account === serverAccount) giveFolder(fs.realpathSync(folder), account);
    asOwner(dataDir, (top) => fs.chmodSync(join(top, 'postgres'), 0o700));
    const password = readKept(dataDir, passwordFile);

    const volume = new Volume(folder);
    const tuning = { ...volume.serverSettings, ...(installed && forInstalledBuild) };
    const options = { binaries, folder, account, port: await freePort(), tuning, log };
    const stop = await supervise(options);
    return {
      url: urlOf(password, options.port),
      volume,
      stop: () => stop().finally(unlock),
    };
  } catch (error) {
    unlock();
    throw error;
  }
}

/** For reading: the server that a running Belfry has in this folder, or else one started on it. */
export async function joinEmbeddedPostgres(
  options: EmbeddedOptions,
  log: Logger,
): Promise<EmbeddedPostgres> {
  const { dataDir } = options;
  const folder = join(dataDir, 'postgres');
  if (!asOwner(dataDir, (top) => fs.lstatSync(join(top, 'postgres'), { throwIfNoEntry: false }))) {
    throw new Error(`${dataDir} holds no database. Give the right --data-dir, or --database-url.`);
  }
  const password = readKept(dataDir, passwordFile);
  const port = portOfPostmaster(folder);
  if (port === undefined) return startEmbeddedPostgres(options, log);
  return { url: urlOf(password, port), stop: () => Promise.resolve() };
}

function readKept(dataDir: string, name: string): string {
  return readOwned(dataDir, join('postgres', name)).trim();
}

function urlOf(password: string, port: number): string {
  return `postgres://${databaseUser}:${password}@127.0.0.1:${port}/postgres?sslmode=disable`;
}

async function supervise(options: PostmasterOptions): Promise<() => Promise<void>> {
  const stopping = new AbortController();
  let child = await startPatiently(options);
  // The last resort, for an exit that skips `stop`.
  const signalChild = (): void => void child.kill('SIGINT');
  process.on('exit', signalChild);

  const watching = (async (): Promise<void> => {
    for (;;) {
      if (child.exitCode === null && child.signalCode === null) await once(child, 'exit');
      if (stopping.signal.aborted) return;
      options.log.error('The embedded PostgreSQL has ended; starting it again');
      try {
        child = await startPatiently(options);
      } catch (error) {
        options.log.error({ err: error }, 'The embedded PostgreSQL does not start');
      }
      if (stopping.signal.aborted as boolean) signalChild();
    }
  })();

  return async () => {
    stopping.abort();
    await stopPostmaster(options.folder);
    await watching;
    process.off('exit', signalChild);
  };
}

/** The workers of a killed server take a moment to notice, and block a new one until they do. */
async function startPatiently(options: PostmasterOptions): Promise<ChildProcess> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await startPostmaster(options);
    } catch (error) {
      if (attempt === 10) throw error;
      await sleep(300);
    }
  }
}

function checkMajorVersion(dataDir: string): void {
  const folder = join(dataDir, 'postgres');
  const stored = readKept(dataDir, 'PG_VERSION');
  if (stored === majorVersion) return;
  throw new Error(
    `${folder} holds data of PostgreSQL ${stored}, but this Belfry embeds PostgreSQL ${majorVersion}. It was left untouched. Run "belfry export" with the release that wrote it, then "belfry import" with this one and a new --data-dir.`,
  );
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}
