import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../scratch.ts';

/** A certificate authority of the test's own, made by OpenSSL. */
export class Authority {
  #folder = scratchFolder();
  #issued = 0;
  #own = this.#make([]);
  caPath = this.#own.cert;
  ca = readFileSync(this.caPath, 'utf8');

  /** The paths of a `cert` and `key` for servers and clients with these alternative names. */
  issue(names = 'DNS:localhost,IP:127.0.0.1') {
    const extensions = [`subjectAltName=${names}`, 'basicConstraints=CA:false'];
    const issuer = ['-CA', this.#own.cert, '-CAkey', this.#own.key];
    return this.#make([...issuer, ...extensions.flatMap((text) => ['-addext', text])]);
  }

  #make(extra) {
    const name = `certificate-${this.#issued++}`;
    const [cert, key] = ['pem', 'key'].map((ending) => join(this.#folder, `${name}.${ending}`));
    const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2';
    const args = ['-subj', `/CN=${name}`, '-out', cert, '-keyout', key, ...extra];
    execFileSync('openssl', [...request.split(' '), ...args], { stdio: 'pipe' });
    return { cert, key };
  }
}
