import { spawn, type ChildProcess } from 'node:child_process';
import { rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { asOwner, reclaim, type Account } from '@belfry/file-owner';
import type { Logger } from 'pino';
import { runIn } from './accounts.ts';
import { identityOf } from './folder-lock.ts';
import { commandOf, readIfPresent } from './processes.ts';

export interface PostmasterOptions {
  binaries: string;
  folder: string;
  account: Account | undefined;
  port: number;
  /** Further settings of the server. */
  tuning?: Record<string, string>;
  log: Logger;
}

const pollMs = 25;
const stopWithinMs = 30_000;

/** Starts the server, and resolves when it takes connections: after a crash, once it recovered. */
export async function startPostmaster(options: PostmasterOptions): Promise<ChildProcess> {
  const { binaries, folder, account, port, tuning, log } = options;
  const settings = {
    cluster_name: markOf(folder),
    listen_addresses: '127.0.0.1',
    port,
    unix_socket_directories: '',
    // The details and parameters of a failed statement may hold tokens.
    log_error_verbosity: 'terse',
    log_min_error_statement: 'panic',
    log_line_prefix: '',
    log_checkpoints: 'off',
    ...tuning,
  };
  const run = runIn(folder, account);
  const child = spawn(
    join(binaries, 'bin', 'postgres'),
    ['-D', run.path, ...Object.entries(settings).map(([name, value]) => `--${name}=${value}`)],
    { ...run.options, stdio: ['ignore', 'ignore', 'pipe'] },
  );

  let complaint = 'it gave no reason';
  child.on('error', (error) => (complaint = error.message));
  const ended = new Promise<boolean>((resolve) => child.once('close', () => resolve(true)));
  createInterface(child.stderr).on('line', (line) => {
    if (/^(FATAL|PANIC|\S*postgres):/.test(line)) complaint = line;
    log[line.startsWith('PANIC') ? 'error' : 'debug']({ line }, 'PostgreSQL');
  });

  // The first line of this file is the server's id, and the eighth its state.
  for (;;) {
    const lines = readIfPresent(pidFileOf(folder))?.split('\n');
    if (Number(lines?.[0]) === child.pid && lines?.[7]?.trim() === 'ready') return child;
    if (await Promise.race([ended, sleep(pollMs, false)])) {
      throw new Error(`The embedded PostgreSQL in ${folder} did not start: ${complaint}`);
    }
  }
}

/**
 * Stops the server that runs on this folder, whether this process started it or one that was
 * killed, and leaves the folder ready for the next. A process id in the folder is believed only if
 * that process carries the folder's mark.
 */
export async function stopPostmaster(folder: string): Promise<void> {
  const pid = Number.parseInt(readIfPresent(pidFileOf(folder)) ?? '');
  const running = (): boolean => runsOn(pid, folder);
  // A fast shutdown; then an immediate one, which loses nothing committed either.
  for (const signal of ['SIGINT', 'SIGQUIT'] as const) {
    if (running()) process.kill(pid, signal);
    const deadline = performance.now() + stopWithinMs;
    while (running() && performance.now() < deadline) await sleep(pollMs);
  }
  if (running()) throw new Error(`PostgreSQL (process ${pid}) in ${folder} does not stop.`);
  // A server that someone started by hand keeps its file, and the next start says so.
  if (commandOf(pid)?.includes(folder)) return;
  const [dataDir, name] = [dirname(folder), basename(folder)];
  // No sooner, since a server cannot go on with files that are no longer its own.
  reclaim(dataDir, name);
  asOwner(dataDir, (top) => rmSync(pidFileOf(join(top, name)), { force: true }));
}

/** The port of the server that runs on this folder, if one does. */
export function portOfPostmaster(folder: string): number | undefined {
  const lines = readIfPresent(pidFileOf(folder))?.split('\n');
  return runsOn(Number(lines?.[0]), folder) ? Number(lines?.[3]) : undefined;
}

function runsOn(pid: number, folder: string): boolean {
  return commandOf(pid)?.includes(`=${markOf(folder)} `) ?? false;
}

function pidFileOf(folder: string): string {
  return join(folder, 'postmaster.pid');
}

function markOf(folder: string): string {
  return `belfry-${identityOf(folder)}`;
}
