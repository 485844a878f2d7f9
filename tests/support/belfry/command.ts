import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { wordsFor } from './bun.ts';
import { Child, run } from '../child.ts';
import { freePort, onRelease } from '../scratch.ts';

export const root = fileURLToPath(new URL('../../../', import.meta.url));
export const bin = join(root, 'bin/belfry.js');

/** Runs the built command to its end. */
export function belfry(args, options = {}) {
  const [program, ...words] = wordsFor(bin, args[0] === 'serve' ? undefined : process.execPath);
  return run(program, [...words, ...args], options);
}

/** Starts the built command. `runtime` is the program that runs it. */
export function startBelfry(args, { runtime = undefined, ...options } = {}) {
  const [program, ...words] = wordsFor(bin, runtime);
  return new Child(program, [...words, ...args], options);
}

/** `{ maxTtl: 5, proxyProtocol: true }` as flags. */
export function flagsOf(settings) {
  return Object.entries(settings).flatMap(([name, value]) => {
    const flag = `--${name.replace(/[A-Z]/g, '-$&').toLowerCase()}`;
    if (value === undefined) return [];
    return value === true ? [flag] : [flag, String(value)];
  });
}

export async function freePorts() {
  return { port: await freePort(), adminPort: await freePort(), controlPort: await freePort() };
}

/** One `belfry serve`, which can be stopped and started again on the same ports. */
export class BelfryNode {
  /** Every process that it has been. */
  children = [];
  /** The program that runs it, if that is not the default. */
  runtime = undefined;
  /** Starts the command, which may be that of another build. */
  launch = startBelfry;

  constructor(services, settings, env = {}) {
    Object.assign(this, { services, settings, env });
    this.origin = `${settings.tls === 'off' ? 'http' : 'https'}://localhost:${settings.port}`;
    this.admin = `http://127.0.0.1:${settings.adminPort}`;
    this.control = `127.0.0.1:${settings.controlPort}`;
  }

  async start() {
    const args = ['serve', ...this.services, ...flagsOf(this.settings)];
    const child = (this.child = this.launch(args, { env: this.env, runtime: this.runtime }));
    this.children.push(child);
    // A clean stop, so that an embedded PostgreSQL goes too.
    onRelease(() => (child.signal('SIGCONT'), child.stop()));
    await child.printed(/"msg":"Ready"/);
    return this;
  }

  stop(signal = 'SIGINT') {
    return this.child.stop(signal);
  }

  get log() {
    return this.children.map((child) => child.output).join('');
  }

  /** The status and JSON of `/readyz`. */
  async readiness() {
    const response = await fetch(`${this.admin}/readyz`);
    return { status: response.status, ...(await response.json()) };
  }
}
