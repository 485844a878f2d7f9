import { ControlClient } from '@belfry/cluster';

export async function call(node, method, request = {}) {
  const client = new ControlClient({ tls: false, tokens: node.settings.clusterToken?.split(' ') });
  try {
    return await client.call(node.control, method, request, 10_000);
  } finally {
    client.close();
  }
}

/** A node's counters since it started. */
export async function totalsOf(node) {
  return (await call(node, 'Describe')).totals;
}

/** How many monitors and sockets a node holds. */
export async function clientsOf(node) {
  const { connections } = await call(node, 'Describe');
  return Object.values(connections).reduce((sum, count) => sum + count, 0);
}
