import { fileURLToPath } from 'node:url';
import { Child } from '../child.ts';

const program = fileURLToPath(new URL('flooder.js', import.meta.url));

/**
 * Floods a node of `deployment` from a process of its own, with `atOnce` attempts under way. The
 * `kind` is 'unknown endpoints', 'bad signatures', 'handshakes' or 'hellos'. It resolves once
 * an attempt has been served. With `insistOn`, an attempt is repeated until it has that answer.
 * `ended` and `stop` give the `seconds`, a count of each of the `answers`, and in `firstAfter` the
 * second at which each first came.
 */
export async function startFlood(deployment, kind, options) {
  const [node] = kind === 'hellos' ? deployment.connection : deployment.ingress;
  const target = { kind, port: node.settings.port, caPath: deployment.caPath };
  const plan = { from: '127.0.0.66', count: 200_000, seconds: 20, ...options, ...target };
  const child = new Child(process.execPath, [program, JSON.stringify(plan)]);
  await child.printed(/Flooding/);
  const ended = async () => JSON.parse((await child.printed(/^\{.*\}$/m))[0]);
  return {
    get running() {
      return !child.ended;
    },
    ended,
    stop: () => child.stop().then(ended),
  };
}
