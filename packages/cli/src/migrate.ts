import type { Command } from 'commander';
import { databaseSchema, withDatabase } from './database.ts';
import { addSettings } from './options.ts';

export function addMigrateCommand(program: Command): void {
  const command = program.command('migrate').description('Apply migrations; serve does so too');
  addSettings(command, databaseSchema).action(() =>
    withDatabase(command, 'start', async (url, store, log) => {
      const { from, to } = await store.migrate(url, log);
      console.log(
        from === to ? `The schema is up to date (${to}).` : `Migrated from ${from} to ${to}.`,
      );
    }),
  );
}
