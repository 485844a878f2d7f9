import { newApiKey } from '@belfry/protocol';
import type { Command } from 'commander';
import { table } from '../table.ts';
import type { Ask } from './ask.ts';

export function addAppCommands(admin: Command, ask: Ask): void {
  const app = admin.command('app').description('Manage the apps that send through notify');
  app
    .command('create')
    .description('Make an app, and print its API key, which cannot be shown again')
    .argument('<name>', 'Also the title of a notification that has none')
    .option('--site <url>', 'What a click opens, unless the notification has a url')
    .option('--subject <url>', 'Where push services can reach you: a mailto: or https: URL')
    .action((name: string, options: { site?: string; subject?: string }) => {
      const { apiKey, keyId } = newApiKey();
      return ask(
        async (call) => ({ apiKey, ...(await call('CreateApp', { name, keyId, ...options })) }),
        ({ vapidPublicKey }) =>
          table([
            ['API key', apiKey],
            ['Public VAPID key', vapidPublicKey],
          ]),
      );
    });
}
