import type { Command } from 'commander';
import { addSettings } from '../options.ts';
import { addAppCommands } from './app.ts';
import { askerOf } from './ask.ts';
import { addBroadcastCommand } from './broadcast.ts';
import { addDeviceCommands } from './devices.ts';
import { formatStatus } from './format.ts';
import { formatPurged, formatTop, purgeAll } from './holders.ts';
import { addInvitationCommands } from './invitations.ts';
import { adminSchema } from './schema.ts';

export function addAdminCommand(program: Command): void {
  const admin = program.command('admin').description('Ask the running cluster, over gRPC');
  addSettings(admin, adminSchema)
    .option('--json', 'Print the answer as JSON')
    .configureHelp({ showGlobalOptions: true });
  const ask = askerOf(admin);

  admin
    .command('status')
    .description('Show nodes, connections, rates and the backlog')
    .action(() => ask((call) => call('Status', {}), formatStatus));

  addDeviceCommands(admin, ask);
  addInvitationCommands(admin, ask);
  addAppCommands(admin, ask);

  admin
    .command('top')
    .description('Show who holds and sends the most, and how full each shared resource is')
    .action(() => ask((call) => call('Top', {}), formatTop));

  admin
    .command('purge')
    .description('Remove all that one client holds, with the 410 receipts that are due')
    .argument('<id or address>', 'An id that top lists, or an IP address')
    .action((holder: string) =>
      ask((call) => purgeAll(holder.trim(), (request) => call('Purge', request)), formatPurged),
    );

  addBroadcastCommand(admin, ask);

  admin
    .command('drain')
    .description('Make a node move its clients off, and then exit')
    .argument('<node>', 'Its name or control address, as status shows them')
    .action((node: string) =>
      ask(
        (call) => call('Drain', { node }),
        (answer) =>
          `${answer.node} is moving ${answer.clients} clients off ${answer.seconds > 0 ? `within ${answer.seconds} s` : 'at once'}, and will then exit.`,
      ),
    );
}
