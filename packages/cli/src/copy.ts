import { once } from 'node:events';
import { createReadStream, statSync } from 'node:fs';
import type { Writable } from 'node:stream';
import { UsageError } from '@belfry/settings';
import type { Progress } from '@belfry/store';
import type { Command } from 'commander';
import { databaseSchema, withDatabase } from './database.ts';
import { addSettings } from './options.ts';
import { endProgress, showProgress } from './progress.ts';
import { replaceFile } from './replace-file.ts';

type Rows = Record<string, number>;

export function addCopyCommands(program: Command): void {
  const exporting = program
    .command('export')
    .description('Copy all stored data out, as it is at one moment; Belfry may be running')
    .argument('[file]', 'Where to write it; "-" is standard output', '-');
  addSettings(exporting, databaseSchema).action((file: string) => {
    if (file === '-' && process.stdout.isTTY) throw new UsageError('Name a file to export to.');
    if (file !== '-' && statSync(file, { throwIfNoEntry: false })?.isFile() === false) {
      throw new UsageError(`${file} is not a file. Name one, or give "-" for standard output.`);
    }
    // Cron mails whatever a job prints, so away from a terminal only a failure says anything.
    const watched = process.stderr.isTTY;
    return withDatabase(exporting, 'join', async (url, store) => {
      const write = (output: Writable): Promise<Rows> =>
        store.exportData(url, output, watched ? progress() : () => undefined);
      const rows = await (file === '-' ? write(process.stdout) : replaceFile(file, write));
      if (watched) report('Exported', rows);
    });
  });

  const importing = program
    .command('import')
    .description('Copy exported data into an empty database, all or nothing')
    .argument('[file]', 'What export wrote; "-" is standard input', '-');
  addSettings(importing, databaseSchema).action(async (file: string) => {
    if (file === '-' && process.stdin.isTTY) throw new UsageError('Name a file to import.');
    const input = file === '-' ? process.stdin : createReadStream(file);
    if (file !== '-') await once(input, 'open');
    await withDatabase(importing, 'start', async (url, store) => {
      report('Imported', await store.importData(url, input, progress()));
    });
  });
}

/** Shows the first of each table, and then at most one a second. */
function progress(): Progress {
  let shown = { table: '', at: 0 };
  return (table, bytes) => {
    if (table === shown.table && performance.now() - shown.at < 1_000) return;
    shown = { table, at: performance.now() };
    showProgress(`Copying ${table}; ${(bytes / 2 ** 20).toFixed(1)} MiB so far`);
  };
}

function report(verb: string, rows: Rows): void {
  endProgress();
  const counts = Object.entries(rows).map(([table, count]) => `${table} ${count}`);
  process.stderr.write(`${verb}: ${counts.join(', ')}.\n`);
}
