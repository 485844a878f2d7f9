import { copyFileSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { parse } from 'yaml';
import { root } from '../belfry/command.ts';
import { LocalContainer } from './local-container.ts';
import { LocalNetwork } from './local-network.ts';
import { scratchFolder } from '../scratch.ts';

/** docker-compose.yml, as Compose reads it with these variables in `.env`. */
export function readCompose(variables = {}) {
  const interpolate = (_, value) =>
    typeof value === 'string'
      ? value.replace(/\$\{(\w+):-([^}]*)\}/g, (_, name, otherwise) => variables[name] || otherwise)
      : value;
  const text = readFileSync(join(root, 'docker-compose.yml'), 'utf8');
  return parse(text, interpolate, { merge: true });
}

/** The services of docker-compose.yml as local processes. */
export class LocalCompose {
  containers = {};
  volumes = {};
  #starts = {};

  static async create(variables) {
    const network = await LocalNetwork.create();
    return Object.assign(new LocalCompose(), {
      network,
      services: readCompose(variables).services,
    });
  }

  /** `docker compose up --wait` for these services, and so for what they depend on. */
  up(...names) {
    return Promise.all(names.map((name) => (this.#starts[name] ??= this.#start(name))));
  }

  async #start(name) {
    const { image = 'belfry', command = [], environment = {}, ...service } = this.services[name];
    await this.up(...Object.keys(service.depends_on ?? {}));
    const address = this.network.address(name);
    const mounts = Object.fromEntries((service.volumes ?? []).map((one) => this.#mount(one)));
    const container = new LocalContainer(this.network, address, image, mounts);
    const localize = (text) => container.localize(text);
    for (const path of Object.values(mounts).filter((one) => statSync(one).isFile())) {
      writeFileSync(path, localize(readFileSync(path, 'utf8')));
    }

    const env = Object.entries(environment).map(([variable, value]) => [
      variable,
      variable === 'BELFRY_ADVERTISE_HOST' ? this.network.address(value) : localize(value),
    ]);
    const entrypoint = name === 'prometheus' ? [name] : container.config.entrypoint;
    await container.start([...entrypoint, ...command].map(localize), Object.fromEntries(env));
    this.containers[name] = container;
    await container.listening();

    // The check of PostgreSQL is a program of its image.
    const check = service.healthcheck?.test.slice(1) ?? container.config.healthcheck;
    if (check && container.child) {
      const { code, stderr } = await container.exec(check.map(localize));
      if (code !== 0) throw new Error(`${name} is not healthy: ${stderr}`);
    }
    for (const [host, published, port] of (service.ports ?? []).map((one) => one.split(':'))) {
      const target = { host: address, port: this.network.port(port) };
      await this.network.forward(host, published, () => target);
    }
  }

  /** A single file is copied, because the addresses and paths in it get replaced too. */
  #mount(volume) {
    const [source, target] = volume.split(':');
    if (!/^[./]/.test(source)) return [target, (this.volumes[source] ??= scratchFolder())];
    const path = resolve(root, source);
    if (statSync(path).isDirectory()) return [target, path];
    const copy = join(scratchFolder(), basename(path));
    copyFileSync(path, copy);
    return [target, copy];
  }
}
