import { provideDatabase } from '@belfry/server/database';
import { serveSchema } from '@belfry/settings';
import { onStopSignals } from '@belfry/signals';
import { createLog } from '@belfry/telemetry';
import type { Command } from 'commander';
import type { Logger } from 'pino';
import { settingsOf } from './options.ts';

const { databaseUrl, dataDir, postgresDir } = serveSchema;

/** The settings that say which database a command works on. */
export const databaseSchema = { databaseUrl, dataDir, postgresDir };

/** Runs a command's work on the database that its settings name. */
export async function withDatabase(
  command: Command,
  embedded: 'start' | 'join',
  work: (url: string, store: typeof import('@belfry/store'), log: Logger) => Promise<void>,
): Promise<void> {
  const log = createLog({ logLevel: 'error', logFormat: undefined });
  // An exit, unlike death by a signal, also stops an embedded server.
  onStopSignals(() => process.exit(130));
  const { url, stop } = await provideDatabase(settingsOf(command, databaseSchema), log, embedded);
  try {
    await work(url, await import('@belfry/store'), log);
  } finally {
    await stop();
  }
}
