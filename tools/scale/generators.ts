import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { Child } from '../../tests/support/child.ts';
import { scratchFolder } from '../../tests/support/scratch.ts';
import { localTime } from './clock.ts';

/** Where agents reach a node. By address, so that no connection waits for a name. */
export const urlOf = (node) => `http://127.0.0.1:${node.settings.port}/`;

/** The processes that hold the agents. Each event of theirs calls the ledger's method of its name. */
export class Generators {
  children = [];
  #stopping = false;

  static async start({ nodes, returnSeconds }, key, ledger) {
    // Bundled, since a loader of TypeScript in each would take more memory than its agents.
    const outfile = join(scratchFolder(), 'generator.mjs');
    const entryPoints = [fileURLToPath(new URL('generator.ts', import.meta.url))];
    await build({ entryPoints, outfile, bundle: true, platform: 'node', format: 'esm' });

    const generators = new Generators();
    for (let index = 0; index < nodes; index++) {
      const args = ['--max-semi-space-size=2', outfile, key, String(returnSeconds * 1000)];
      const child = new Child(process.execPath, args, { stdio: ['ignore', 'pipe', 'pipe', 'ipc'] });
      child.process.on('message', (events) => {
        if (generators.#stopping) return;
        for (const [kind, time, ...details] of events) ledger[kind](...details, localTime(time));
      });
      generators.children.push(child);
    }
    await Promise.all(generators.children.map((child) => child.printed(/Ready/)));
    return generators;
  }

  /** Has one of them subscribe the agents of a range of ids at a node. */
  join(index, range, node) {
    this.children[index].process.send({ join: { ...range, node: urlOf(node) } });
  }

  /** Names the nodes that a dropped agent may go to. */
  route(nodes) {
    for (const child of this.children) child.process.send({ living: nodes.map(urlOf) });
  }

  /** Without its generator, nobody would tell of an agent's drop. */
  check() {
    const dead = this.children.find(({ ended }) => ended);
    if (dead) throw new Error(`A generator ended: ${JSON.stringify(dead.ended)}\n${dead.stderr}`);
  }

  stop() {
    this.#stopping = true;
    return Promise.all(this.children.map((child) => child.stop('SIGKILL')));
  }
}
