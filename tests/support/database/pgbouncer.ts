import { chmodSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Child } from '../child.ts';
import { sql } from './postgres.ts';
import { freePort, scratchFolder } from '../scratch.ts';

/** The URL of another database of the same server. */
export function onDatabase(url, name) {
  return Object.assign(new URL(url), { pathname: name }).href;
}

/** Debian's PgBouncer in transaction mode, in front of one server. */
export class PgBouncer {
  /** `settings` are lines of its section [pgbouncer]. */
  static async start(databaseUrl, settings = {}) {
    const { username, password } = new URL(databaseUrl);
    const folder = scratchFolder();
    const pooler = Object.assign(new PgBouncer(), {
      port: await freePort(),
      file: join(folder, 'pgbouncer.ini'),
    });
    const all = {
      listen_addr: '127.0.0.1',
      listen_port: pooler.port,
      unix_socket_dir: '',
      auth_type: 'scram-sha-256',
      auth_file: join(folder, 'users.txt'),
      admin_users: username,
      pool_mode: 'transaction',
      max_client_conn: 1_000,
      log_connections: 0,
      log_disconnections: 0,
      ...settings,
    };
    pooler.lines = Object.entries(all).map(([name, value]) => `${name} = ${value}`);
    pooler.#write(databaseUrl);
    writeFileSync(all.auth_file, `"${username}" "${password}"\n`);
    // It refuses to run as root, and so has to read these files as another user.
    chmodSync(folder, 0o755);
    pooler.url = Object.assign(new URL(databaseUrl), { port: pooler.port }).href;
    return pooler.start();
  }

  async start() {
    const user = process.getuid() === 0 ? ['--user', 'nobody'] : [];
    this.child = new Child('pgbouncer', [...user, this.file]);
    await this.child.printed(/process up/);
    return this;
  }

  kill() {
    return this.child.stop('SIGKILL');
  }

  /** Runs a command of its console, such as `show clients`. */
  ask(command) {
    return sql(onDatabase(this.url, 'pgbouncer'), command);
  }

  /** Sends what comes next to another server. Its clients stay connected. */
  turnTo(databaseUrl) {
    this.#write(databaseUrl);
    return this.ask('reload');
  }

  #write(databaseUrl) {
    const { hostname, port } = new URL(databaseUrl);
    const databases = `* = host=${hostname} port=${port}`;
    writeFileSync(
      this.file,
      ['[databases]', databases, '[pgbouncer]', ...this.lines, ''].join('\n'),
    );
  }
}
