import { UsageError } from '@belfry/settings';
import { safeMessage } from '@belfry/telemetry';
import { Command } from 'commander';
import manifest from '../../../package.json' with { type: 'json' };
import { addAdminCommand } from './admin/command.ts';
import { addBenchCommand } from './bench.ts';
import { addClientCommands } from './client/command.ts';
import { addCopyCommands } from './copy.ts';
import { addDoctorCommand } from './doctor/command.ts';
import { addMigrateCommand } from './migrate.ts';
import { addServeCommand } from './serve.ts';
import { takeSwitchValues } from './switches.ts';

/** Runs a command line. A failure is one line on standard error, and exit code 1, or 2 for misuse. */
export async function main(args: readonly string[]): Promise<void> {
  const program = new Command('belfry')
    .description(manifest.description)
    .version(manifest.version)
    .configureOutput({
      outputError: (text, write) => write(safeMessage(text).replace(/^error/, 'belfry')),
    })
    .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2));
  addServeCommand(program);
  addClientCommands(program);
  addDoctorCommand(program);
  addMigrateCommand(program);
  addCopyCommands(program);
  addAdminCommand(program);
  addBenchCommand(program);

  try {
    await program.parseAsync(takeSwitchValues(program, args), { from: 'user' });
  } catch (error) {
    const message = safeMessage(error instanceof Error ? error.message : String(error));
    process.stderr.write(`belfry: ${message.replace(/\s*\n\s*/g, ' ')}\n`);
    process.exitCode = error instanceof UsageError ? 2 : 1;
  }
}
