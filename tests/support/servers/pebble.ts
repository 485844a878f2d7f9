import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import * as https from 'node:https';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { Authority } from './authority.ts';
import { Child } from '../child.ts';
import { Http } from '../clients/http.ts';
import { freePort, onRelease, scratchFolder } from '../scratch.ts';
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

  async start(lifetimeSeconds = 90 * 86_400, more = {}) {
    const { api, management, dns, challengedPort } = this.#ports;
    const { cert, key } = this.#authority.issue();
    const pebble = {
      listenAddress: `127.0.0.1:${api}`,
      managementListenAddress: `127.0.0.1:${management}`,
      certificate: cert,
      privateKey: key,
      tlsPort: challengedPort,
      certificateValidityPeriod: lifetimeSeconds,
      ...more,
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

  /**
   * Returns the directory at a proxy. `serve` gets each request's `url` and `payload`, and the way to
   * pass it on; it returns the `status`, `headers` and `body` of the answer.
   */
  async behind(serve) {
    const files = this.#authority.issue();
    const [ca, cert, key] = [this.#authority.caPath, files.cert, files.key].map((path) =>
      readFileSync(path),
    );
    const server = https.createServer({ cert, key }, async (request, response) => {
      const { method, url, headers } = request;
      const sent = await text(request);
      const pass = async () => {
        const target = `https://127.0.0.1:${this.#ports.api}${url}`;
        const [answer] = await once(
          https.request(target, { method, headers, ca }).end(sent),
          'response',
        );
        return { status: answer.statusCode, headers: answer.headers, body: await text(answer) };
      };
      const payload = sent && Buffer.from(JSON.parse(sent).payload, 'base64url').toString();
      const answer = await serve({ url, payload }, pass);
      response.writeHead(answer.status, answer.headers).end(answer.body);
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onRelease(() => server.close().closeAllConnections());
    return `https://127.0.0.1:${server.address().port}/dir`;
  }

  kill() {
    return this.child.stop('SIGKILL');
  }

  /** In this run. */
  get orders() {
    return this.child.output.match(/Added order /g)?.length ?? 0;
  }
}
