import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { LocalContainer } from './local-container.ts';
import { scratchFolder } from '../scratch.ts';
import { until } from '../wait.ts';

const accountPath = '/var/run/secrets/kubernetes.io/serviceaccount';

/** Does for a pod of one container what a kubelet does: volumes, variables, order and probes. */
export class LocalPod {
  constructor({ network, api }, name, { metadata, spec }) {
    Object.assign(this, { network, api, name, spec, labels: metadata.labels });
    this.address = network.address(name);
  }

  /** Resolves once the pod is ready. */
  async start() {
    await this.#begin();
    const { httpGet, tcpSocket } = this.spec.containers[0].readinessProbe;
    await this.container.listening();
    if (httpGet) await until(async () => (await this.probe('readinessProbe')) === 200);
    // The probe of PostgreSQL is neither: it is a program of its image.
    if (tcpSocket) await until(() => listens(this.endpoint(tcpSocket.port)));
  }

  /** For a pod that ends by itself. */
  async complete() {
    await this.#begin();
    return { code: (await this.child.exited).code, output: this.child.output };
  }

  get child() {
    return this.container?.child;
  }

  /** The status of an HTTP probe, or the error that it met. */
  probe(kind) {
    const { path, port } = this.spec.containers[0][kind].httpGet;
    const { host, port: local } = this.endpoint(port);
    return fetch(`http://${host}:${local}${path}`).then(
      async (response) => (await response.text(), response.status),
      (error) => error,
    );
  }

  /** `port` is a number or a name. */
  endpoint(port) {
    const declared = this.spec.containers[0].ports.find(({ name }) => name === port);
    return { host: this.address, port: this.network.port(declared?.containerPort ?? port) };
  }

  async #begin() {
    for (const init of this.spec.initContainers ?? []) {
      const { child } = await this.#run(init);
      if ((await child.exited).code !== 0) throw new Error(`${init.name}: ${child.output}`);
    }
    this.container = await this.#run(this.spec.containers[0]);
  }

  #run({ image, command, args = [], env = [], volumeMounts = [] }) {
    const mounts = {};
    for (const { name, mountPath } of volumeMounts) mounts[mountPath] = folderOf(this.#files(name));
    if (this.spec.automountServiceAccountToken !== false) {
      mounts[accountPath] = folderOf(this.api.filesOf(this.spec.serviceAccountName));
    }
    const container = new LocalContainer(this.network, this.address, image, mounts);
    const variables = { ...this.api.env };
    const expand = (text) =>
      container
        .localize(text)
        .replace(/\$\$|\$\((\w+)\)/g, (whole, name) => (name ? (variables[name] ?? whole) : '$'));
    for (const { name, value, valueFrom } of env) {
      variables[name] = valueFrom ? this.#valueFrom(valueFrom) : expand(value);
    }
    const argv = [...(command ?? container.config.entrypoint), ...args];
    return container.start(argv.map(expand), variables);
  }

  #valueFrom({ fieldRef, secretKeyRef }) {
    const fields = { 'metadata.name': this.name, 'status.podIP': this.address };
    if (fieldRef) return fields[fieldRef.fieldPath];
    const { name, key, optional } = secretKeyRef;
    const value = this.api.secrets.get(name)?.[key];
    if (value === undefined && !optional) throw new Error(`The Secret ${name} has no ${key}`);
    return value;
  }

  #files(volume) {
    const { secret } = this.spec.volumes.find(({ name }) => name === volume) ?? {};
    if (!secret) return {};
    const data = this.api.secrets.get(secret.secretName);
    if (!data) throw new Error(`There is no Secret ${secret.secretName}`);
    return secret.items ? Object.fromEntries(secret.items.map((i) => [i.path, data[i.key]])) : data;
  }
}

function folderOf(files) {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}

function listens(endpoint) {
  const socket = connect(endpoint);
  return once(socket, 'connect').then(
    () => (socket.destroy(), true),
    () => false,
  );
}
