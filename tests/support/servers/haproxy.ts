import { readFileSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { Child } from '../child.ts';
import { exampleOf } from '../manual.ts';
import { scratchFolder } from '../scratch.ts';
import { until } from '../wait.ts';

/** Runs the example of docs/operating/cluster.md, after `edit`, on `port` and in front of two nodes. */
export async function startHaproxy({ port, certificate, nodes, edit = (text) => text }) {
  const [config, pem] = ['haproxy.cfg', 'site.pem'].map((name) => join(scratchFolder(), name));
  writeFileSync(config, edit(exampleOf('cluster.md', 'mode tcp')));
  writeFileSync(
    pem,
    readFileSync(certificate.cert, 'utf8') + readFileSync(certificate.key, 'utf8'),
  );

  const env = { LISTEN: `127.0.0.1:${port}`, PEM: pem };
  for (const [index, { settings }] of nodes.entries()) {
    env[`NODE_${index + 1}`] = `127.0.0.1:${settings.port}`;
    env[`ADMIN_PORT_${index + 1}`] = String(settings.adminPort);
  }
  const child = new Child('haproxy', ['-db', '-n', '200', '-f', config], { env });
  await until(() => child.ended || accepts(port), 'HAProxy');
  if (child.ended) throw new Error(child.output);
  return child;
}

function accepts(port) {
  return new Promise((resolve) => {
    const socket = connect(port, '127.0.0.1', () => resolve(socket.destroy()));
    socket.on('error', () => resolve(false));
  });
}
