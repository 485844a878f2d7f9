import { chmodSync, copyFileSync, symlinkSync } from 'node:fs';
import { devNull } from 'node:os';
import { delimiter, join } from 'node:path';
import { bin, root } from '../belfry/command.ts';
import { bun } from '../belfry/bun.ts';
import { Child, run } from '../child.ts';
import { imagePath, readImageConfig } from './dockerfile.ts';
import { Postgres } from '../database/postgres.ts';
import { scratchFolder } from '../scratch.ts';

/** A folder that not even root can make, so that writing outside the mounts fails. */
const readOnly = join(devNull, 'read-only');

/**
 * A container as a local process, with only its addresses and mounted paths replaced. The Belfry
 * image is this clone with the Dockerfile's settings; for another, the program comes from PATH.
 */
export class LocalContainer {
  /** `mounts` maps paths in the container to local ones. */
  constructor(network, address, image, mounts) {
    Object.assign(this, { network, address, image, mounts });
    this.config = /(^|\/)belfry\b/.test(image) ? readImageConfig() : { env: {}, entrypoint: [] };
  }

  localize(text) {
    const paths = Object.keys(this.mounts).sort((a, b) => b.length - a.length);
    return this.network.localize(text, this.address).replace(/(?<![\w./:])\/[\w./-]+/g, (path) => {
      const mount = paths.find((one) => `${path}/`.startsWith(`${one}/`));
      return mount ? this.mounts[mount] + path.slice(mount.length) : path;
    });
  }

  /** `argv` and `env` have been through `localize`. */
  async start(argv, env) {
    const programs = scratchFolder();
    copyFileSync(join(root, 'scripts/image-belfry.sh'), join(programs, 'belfry'));
    chmodSync(join(programs, 'belfry'), 0o755);
    symlinkSync(bin, join(programs, 'belfry.js'));
    symlinkSync(bun, join(programs, 'bun'));
    const inherited = Object.entries(this.config.env).map(([name, value]) => {
      const local = this.localize(value);
      return [name, local === value && value.startsWith('/') ? readOnly : local];
    });
    this.options = {
      cwd: this.config.workdir ? root : programs,
      env: {
        HOME: readOnly,
        TMPDIR: readOnly,
        ...Object.fromEntries(inherited),
        PATH: [programs, imagePath].join(delimiter),
        ...env,
      },
    };
    if (/^postgres:/.test(this.image)) await this.#startPostgres(argv, env);
    else this.child = new Child(argv[0], argv.slice(1), this.options);
    return this;
  }

  /** Waits until the server says that it has started, which costs less than probing all along. */
  async listening() {
    await this.child?.printed(/"msg":"Ready"|Server is ready|Ready to accept/);
  }

  /** Runs a command to its end, with the container's variables. */
  exec([command, ...args], env = {}) {
    const options = { ...this.options, env: { ...this.options.env, ...env } };
    return run(command, args, options);
  }

  /** Does what the entry point of the image does with its variables and `-c` arguments. */
  async #startPostgres(argv, { POSTGRES_USER: user, POSTGRES_PASSWORD: password, POSTGRES_DB }) {
    const server = await Postgres.create();
    server.configure(...argv.filter((_, index) => argv[index - 1] === '-c'));
    await server.start();
    const verb = user === new URL(server.url).username ? 'alter' : 'create';
    await server.sql(`create database "${POSTGRES_DB}"`);
    await server.sql(`${verb} role "${user}" superuser login password '${password}'`);
    await this.network.forward(this.address, 5432, () => ({
      host: '127.0.0.1',
      port: server.port,
    }));
  }
}
