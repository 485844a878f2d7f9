import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Authority } from './authority.ts';
import { Child } from '../child.ts';
import { Http } from '../clients/http.ts';
import { freePort, scratchFolder } from '../scratch.ts';
import { until } from '../wait.ts';

/** An ACME CA on loopback, for which every name is 127.0.0.1. It forgets everything when it ends. */
export class Pebble {
  /** The root of each run, in PEM. */
  ca = [];
  #authority = new Authority();
  #ports;

  /** It is not running yet. `challengedPort` stands for 443. */
  static async prepare(challengedPort) {
    const pebble = new Pebble();
    const [api, management, dns] = [await freePort(), await freePort(), await freePort()];
    pebble.#ports = { api, management, dns, challengedPort };
    pebble.directory = `https://127.0.0.1:${api}/dir`;
    const unused = ['-http01', '-https01', '-tlsalpn01', '-defaultIPv6'].map((flag) => `${flag}=`);
    const ports = [`-dns01=127.0.0.1:${dns}`, `-management=127.0.0.1:${await freePort()}`];
    await new Child('pebble-challtestsrv', [...unused, ...ports]).printed(/Starting management/);
    return pebble;
  }

  /** What makes Belfry trust its API. */
  get env() {
    return { NODE_EXTRA_CA_CERTS: this.#authority.caPath };
  }

  async start(lifetimeSeconds = 90 * 86_400) {
    const { api, management, dns, challengedPort } = this.#ports;
    const { cert, key } = this.#authority.issue();
    const pebble = {
      listenAddress: `127.0.0.1:${api}`,
      managementListenAddress: `127.0.0.1:${management}`,
      certificate: cert,
      privateKey: key,
      tlsPort: challengedPort,
      certificateValidityPeriod: lifetimeSeconds,
    };
    const config = join(scratchFolder(), 'pebble.json');
    writeFileSync(config, JSON.stringify({ pebble }));
    // Each order is challenged anew, so that a renewal is too.
    const env = { PEBBLE_VA_NOSLEEP: '1', PEBBLE_AUTHZREUSE: '0' };
    this.child = new Child('pebble', ['-config', config, '-dnsserver', `127.0.0.1:${dns}`], {
      env,
    });
    await this.child.printed(/ACME directory available/);
    const http = new Http(this.#authority);
    const root = () => http.h1('GET', `https://127.0.0.1:${management}/roots/0`).catch(() => false);
    this.ca.push((await until(root, "Pebble's root")).text);
  }

  kill() {
    return this.child.stop('SIGKILL');
  }

  /** In this run. */
  get orders() {
    return this.child.output.match(/Added order /g)?.length ?? 0;
  }
}
