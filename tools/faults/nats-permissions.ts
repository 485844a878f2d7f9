import { readFileSync, writeFileSync } from 'node:fs';
import { until } from '../../tests/support/wait.ts';

/**
 * Changes which subjects a running server of a cluster denies. Its own `reload` would be refused:
 * NATS looks for the cluster's address in the file alone, so this copies it there from the flags.
 */
export async function setDenied(server, { publish = [], subscribe = [] } = {}) {
  const flag = (name) => server.args[server.args.indexOf(`--${name}`) + 1];
  const config = JSON.parse(readFileSync(flag('config'), 'utf8'));
  config.cluster = { name: flag('cluster_name'), listen: new URL(flag('cluster')).host };
  const [{ permissions }] = config.authorization.users;
  permissions.publish.deny = publish;
  permissions.subscribe.deny = subscribe;
  writeFileSync(flag('config'), JSON.stringify(config));

  const from = server.child.output.length;
  server.child.signal('SIGHUP');
  const answer = () =>
    /(Reloaded|Failed to reload) server configuration.*/.exec(server.child.output.slice(from));
  const [line] = await until(answer, 'NATS to reload');
  if (line.startsWith('Failed')) throw new Error(line);
}
