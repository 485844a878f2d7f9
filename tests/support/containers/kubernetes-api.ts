import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:https';
import { json } from 'node:stream/consumers';
import { issueLocalCertificate } from '../../../packages/certificates/src/local-ca.ts';
import { localCaPath } from '../../../packages/certificates/src/local-ca-path.ts';
import { ofKind } from './helm.ts';
import { schemaProblems } from './kubernetes-schemas.ts';
import { onRelease, scratchFolder } from '../scratch.ts';

/** The keys of a TLS Secret for these hosts, from a CA of its own. */
export async function tlsSecretFor(hosts) {
  const folder = scratchFolder();
  const { cert, key } = await issueLocalCertificate(folder, hosts);
  return { 'tls.crt': cert, 'tls.key': key, 'ca.crt': readFileSync(localCaPath(folder), 'utf8') };
}

/** Stands in for the one call that the chart makes of the Kubernetes API: creating a Secret. */
export class KubernetesApi {
  /** Their keys as text, by name. */
  secrets = new Map();
  /** The metadata of those that were made through the API. */
  created = [];
  /** The objects whose Roles and RoleBindings are in force. */
  objects = [];
  #accounts = new Map();

  static async start(namespace) {
    const api = Object.assign(new KubernetesApi(), { namespace });
    const { 'tls.crt': cert, 'tls.key': key, 'ca.crt': ca } = await tlsSecretFor([]);
    const server = createServer({ cert, key }, async (request, response) => {
      const [code, message] = await api.#answer(request);
      response.writeHead(code, { 'content-type': 'application/json' });
      response.end(JSON.stringify({ kind: 'Status', code, message }));
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onRelease(() => server.close().closeAllConnections());
    const port = String(server.address().port);
    const env = { KUBERNETES_SERVICE_HOST: '127.0.0.1', KUBERNETES_SERVICE_PORT: port };
    return Object.assign(api, { ca, env });
  }

  /** The files that a pod of this service account finds. */
  filesOf(account) {
    const token = randomUUID();
    this.#accounts.set(`Bearer ${token}`, account);
    return { token, 'ca.crt': this.ca, namespace: this.namespace };
  }

  async #answer(request) {
    const account = this.#accounts.get(request.headers.authorization);
    if (!account) return [401, 'Unauthorized'];
    const wanted = `POST /api/v1/namespaces/${this.namespace}/secrets`;
    if (`${request.method} ${request.url}` !== wanted || !this.#mayCreateSecrets(account)) {
      return [403, 'secrets is forbidden'];
    }
    const secret = await json(request);
    const problems = await schemaProblems(secret);
    if (problems.length > 0) return [422, problems.join('; ')];
    if (this.secrets.has(secret.metadata.name)) return [409, 'already exists'];
    this.secrets.set(secret.metadata.name, secret.stringData);
    this.created.push(secret.metadata);
    return [201, 'created'];
  }

  #mayCreateSecrets(account) {
    const isAccount = ({ name, namespace }) => name === account && namespace === this.namespace;
    const roles = ofKind(this.objects, 'RoleBinding')
      .filter(({ subjects }) => subjects.some(isAccount))
      .map(({ roleRef }) => roleRef.name);
    return ofKind(this.objects, 'Role')
      .filter(({ metadata }) => roles.includes(metadata.name))
      .flatMap(({ rules }) => rules)
      .some(({ resources, verbs }) => resources.includes('secrets') && verbs.includes('create'));
  }
}
