import type { ControlClient } from '@belfry/cluster';
import { idOf, prefixes, tokenIn } from '@belfry/protocol';
import { readText, UsageError } from '@belfry/runtime';
import type { Command } from 'commander';
import { addSettings, settingsOf } from '../options.ts';
import { formatInspection, formatStatus } from './format.ts';
import { formatPurged, formatTop, purgeAll } from './holders.ts';
import { adminSchema } from './schema.ts';

const answerWithinMs = 10_000;

export function addAdminCommand(program: Command): void {
  const admin = program.command('admin').description('Ask the running cluster, over gRPC');
  addSettings(admin, adminSchema)
    .option('--json', 'Print the answer as JSON')
    .configureHelp({ showGlobalOptions: true });

  async function ask<Answer>(
    call: (client: ControlClient, address: string) => Promise<Answer>,
    format: (answer: Answer) => string,
  ): Promise<void> {
    const { controlUrl, controlCa, ...settings } = settingsOf(admin, adminSchema);
    const { ControlClient } = await import('@belfry/cluster');
    const client = new ControlClient({
      token: settings.clusterToken,
      tls: controlCa !== undefined || /^\w+s:\/\//i.test(controlUrl),
      ca: controlCa && readText('--control-ca', controlCa),
      serverName: settings.controlServerName,
    });
    try {
      const answer = await call(client, controlUrl.replace(/^\w+:\/\/|\/$/g, ''));
      console.log(admin.opts().json ? JSON.stringify(answer) : format(answer));
    } catch (error) {
      throw withAdvice(error as Error);
    } finally {
      client.close();
    }
  }

  admin
    .command('status')
    .description('Show nodes, connections, rates and the backlog')
    .action(() => ask((client, at) => client.call(at, 'Status', {}, answerWithinMs), formatStatus));

  admin
    .command('inspect')
    .description('Show whether a device is connected, where, and what waits for it')
    .argument('<push URL>', 'The endpoint that an application server sends to')
    .action((url: string) => {
      const token = tokenIn(url.trim(), prefixes.push);
      if (!token)
        throw new UsageError(`That is not a push URL: it must end in ${prefixes.push}<token>.`);
      const request = { subscriptionId: idOf('push', token) };
      return ask(
        (client, at) => client.call(at, 'Inspect', request, answerWithinMs),
        formatInspection,
      );
    });

  admin
    .command('top')
    .description('Show who holds and sends the most, and how full each shared resource is')
    .action(() => ask((client, at) => client.call(at, 'Top', {}, answerWithinMs), formatTop));

  admin
    .command('purge')
    .description('Remove all that one client holds, with the 410 receipts that are due')
    .argument('<id or address>', 'An id that top lists, or an IP address')
    .action((holder: string) =>
      ask(
        (client, at) =>
          purgeAll(holder.trim(), (request) => client.call(at, 'Purge', request, answerWithinMs)),
        formatPurged,
      ),
    );

  admin
    .command('drain')
    .description('Make a node move its clients off, and then exit')
    .argument('<node>', 'Its name or control address, as status shows them')
    .action((node: string) =>
      ask(
        (client, at) => client.call(at, 'Drain', { node }, answerWithinMs),
        (answer) =>
          `${answer.node} is moving ${answer.clients} clients off within ${answer.seconds} s, and will then exit.`,
      ),
    );
}

/** gRPC says no more than "Failed to connect" when only one side speaks TLS. */
function withAdvice(error: Error): Error {
  if (!error.message.includes('No connection established')) return error;
  const advice = 'Check --control-url, and that --control-ca is given if the node serves TLS.';
  return new Error(`${error.message} ${advice}`, { cause: error });
}
