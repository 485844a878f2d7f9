import type { ReceivedResponse } from '@belfry/cluster';
import { newApiKey } from '@belfry/protocol';
import { readText } from '@belfry/settings';
import type { Command } from 'commander';
import { table } from '../table.ts';
import { parseVapidPair } from '../vapid-pair.ts';
import { formatImported, importFile, type ImportFlags } from './app-import.ts';
import { addLinkCommand } from './app-link.ts';
import type { Ask, Call } from './ask.ts';
import { timeOf } from './format.ts';

type Apps = ReceivedResponse<'ListApps'>['apps'];
type Shown<Method extends 'CreateApp' | 'AddAppKey'> = ReceivedResponse<Method> & {
  name: string;
  apiKey: string;
};

interface CreateFlags {
  site?: string;
  subject?: string;
  vapidKeys?: string;
}

const listed = 'As app list shows it';

export function addAppCommands(admin: Command, ask: Ask): void {
  const app = admin.command('app').description('Manage the apps that send through notify');
  app
    .command('create')
    .description('Make an app, and print its API key, which cannot be shown again')
    .argument('<name>', 'Also the title of a notification that has none')
    .option('--site <url>', 'What a click opens, unless the notification has a url')
    .option('--subject <url>', 'Where push services can reach you: a mailto: or https: URL')
    .option(
      '--vapid-keys <path>',
      'The pair that a site has already: JSON, a PEM, or the private key',
    )
    .action((name: string, flags: CreateFlags) =>
      ask((call) => create(call, name, flags), formatCreated),
    );

  app
    .command('list')
    .description('List the apps, with their keys and how many subscriptions each has')
    .action(() => ask(allApps, formatApps));

  app
    .command('key')
    .description('Give an app a second API key; with --end, end one of its two')
    .argument('<name>', listed)
    .option('--end <id>', 'The key to end, by the id that app list shows')
    .action((name: string, { end }: { end?: string }) => {
      if (end === undefined) return ask((call) => addKey(call, name), formatKey);
      return ask(
        async (call) => ({ name, ...(await call('EndAppKey', { name, id: end })) }),
        ({ ended }) => `Ended the key ${ended} of ${name}.`,
      );
    });

  app
    .command('remove')
    .description('Remove an app for good, with its VAPID pair, users and history')
    .argument('<name>', listed)
    .action((name: string) =>
      ask(
        (call) => remove(call, name),
        () => `Removed ${name}.`,
      ),
    );

  app
    .command('import')
    .description('Give an app the subscriptions that a site has already; it can be run again')
    .argument('<name>', listed)
    .argument('<file>', 'JSON, JSON lines or CSV; "-" is standard input')
    .option('--dry-run', 'Check every row, and store nothing')
    .option('--user-column <name>', 'The column with the user id, if it is not user or user_id')
    .action((name: string, file: string, _flags: unknown, command: Command) =>
      ask(
        (call) => importFile(call, name, file, command.optsWithGlobals<ImportFlags>()),
        formatImported,
      ),
    );

  addLinkCommand(app, ask);
}

/** An API key is made here, and only its hash is sent. */
async function create(call: Call, name: string, flags: CreateFlags): Promise<Shown<'CreateApp'>> {
  const { site, subject, vapidKeys } = flags;
  const vapidPrivateKey =
    vapidKeys === undefined
      ? undefined
      : parseVapidPair('--vapid-keys', readText('--vapid-keys', vapidKeys)).privateKey;
  const { apiKey, keyId } = newApiKey();
  const created = await call('CreateApp', { name, keyId, site, subject, vapidPrivateKey });
  return { name, apiKey, ...created };
}

function formatCreated({ name, apiKey, vapidPublicKey }: Shown<'CreateApp'>): string {
  return [
    `Made ${name}. Keep its API key on your server: it cannot be shown again.`,
    '',
    table([
      ['API key', apiKey],
      ['Public VAPID key', vapidPublicKey],
    ]),
  ].join('\n');
}

async function allApps(call: Call): Promise<{ apps: Apps }> {
  const apps: Apps = [];
  for (;;) {
    const page = await call('ListApps', { after: apps.at(-1)?.name });
    apps.push(...page.apps);
    if (!page.more) return { apps };
  }
}

function formatApps({ apps }: { apps: Apps }): string {
  if (apps.length === 0) return 'There are no apps. "belfry admin app create NAME" makes one.';
  return table([
    ['NAME', 'SITE', 'SUBSCRIPTIONS', 'PENDING', 'KEY', 'KEY MADE', 'PUBLIC VAPID KEY'],
    ...apps.flatMap(({ name, site, subscriptions, counts, keys, vapidPublicKey }) =>
      keys.map(({ id, createdAt }, index) => {
        const key = [id, timeOf(createdAt)];
        if (index > 0) return ['', '', '', '', ...key];
        const figures = [subscriptions, counts.pending ?? 0].map(String);
        return [name, site || '-', ...figures, ...key, vapidPublicKey];
      }),
    ),
  ]);
}

async function addKey(call: Call, name: string): Promise<Shown<'AddAppKey'>> {
  const { apiKey, keyId } = newApiKey();
  return { name, apiKey, ...(await call('AddAppKey', { name, keyId })) };
}

function formatKey({ name, apiKey, id, oldId }: Shown<'AddAppKey'>): string {
  const word = /^\w[\w.-]*$/.test(name) ? name : 'NAME';
  return [
    `${name} has a second API key, with the id ${id}. It cannot be shown again.`,
    '',
    table([['API key', apiKey]]),
    '',
    `Once your servers use it, end the old one: belfry admin app key ${word} --end ${oldId}`,
  ].join('\n');
}

async function remove(call: Call, name: string): Promise<{ name: string }> {
  for (let begun = false; ; begun = true) {
    if ((await call('RemoveApp', { name, begun })).done) return { name };
  }
}
