import { serveSchema, settingGroups } from '@belfry/runtime';
import { Argument, type Command } from 'commander';
import { addSettings, settingsOf } from '../options.ts';
import { planOf, serviceNames, type ServiceName } from './plan.ts';

export function addServeCommand(program: Command): void {
  const command = program
    .command('serve')
    .description('Run the named services; with no name, all that are configured')
    .addArgument(new Argument('[service...]', 'The services to run').choices(serviceNames))
    .addHelpText('after', '\nEach flag is also a variable: --nats-url is BELFRY_NATS_URL.');
  for (const [group, schema] of Object.entries(settingGroups)) addSettings(command, schema, group);
  command.action(async (named: ServiceName[]) => {
    const { natsUrl } = serveSchema;
    const plan = {
      ...planOf(named, settingsOf(command, serveSchema)),
      natsUrls: (): string[] => settingsOf(command, { natsUrl }).natsUrl ?? [],
    };
    // Loaded only now, so that the other commands start without the server's libraries.
    const { serve } = await import('./serve.ts');
    await serve(plan);
  });
}
