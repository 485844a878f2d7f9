import { schemaFor } from '@belfry/server/planning';
import { planOf, serviceNames, type ServiceName } from '@belfry/server/planning';
import { serveSchema, settingGroups, unknownVariables } from '@belfry/settings';
import type { Schema, Values } from '@belfry/settings';
import { Hangups } from '@belfry/signals';
import { Argument, type Command } from 'commander';
import { drainSecondsOf } from './drain-time.ts';
import { addSettings, settingsOf } from './options.ts';
import { allSchemas } from './schemas.ts';

export function addServeCommand(program: Command): void {
  const command = program
    .command('serve')
    .description('Run the named services; with no name, all that are configured')
    .addArgument(new Argument('[service...]', 'The services to run').choices(serviceNames))
    .addHelpText('after', '\nEach flag is also a variable: --nats-url is BELFRY_NATS_URL.');
  for (const [group, schema] of Object.entries(settingGroups)) addSettings(command, schema, group);
  command.action(async (named: ServiceName[]) => {
    // Before any file is read, so that no later change goes unnoticed.
    const hangups = new Hangups();
    const { domain } = serveSchema;
    const warnings = new Set<string>();
    const read = <S extends Schema>(part: S): Values<S> =>
      settingsOf(command, part, (sentence) => warnings.add(sentence));
    const schema = schemaFor(read({ domain }).domain);
    const plan = planOf(named, read(schema));
    plan.settings.drainSeconds = drainSecondsOf(plan, command);
    // Loaded only now, so that the other commands start without the server's libraries.
    const { serve } = await import('@belfry/server');
    await serve(plan, hangups, (name) => read({ [name]: schema[name] }), {
      warnings: [...warnings],
      unknownVariables: unknownVariables(allSchemas, process.env),
    });
  });
}
