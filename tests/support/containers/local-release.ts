import { isDeepStrictEqual } from 'node:util';
import { named, ofKind, selects } from './helm.ts';
import { KubernetesApi, tlsSecretFor } from './kubernetes-api.ts';
import { LocalNetwork } from './local-network.ts';
import { LocalPod } from './local-pod.ts';

/** A rendered release, run as local processes. What is not Belfry's to do is a small stand-in. */
export class LocalRelease {
  /** The pods of each Deployment and StatefulSet, by its name. */
  workloads = new Map();
  #served = new Set();
  #pods = 0;

  static async create() {
    const [network, api] = await Promise.all([LocalNetwork.create(), KubernetesApi.start('push')]);
    return Object.assign(new LocalRelease(), { network, api });
  }

  get pods() {
    return [...this.workloads.values()].flat();
  }

  /** Installs or upgrades. Resolves, once all pods are ready, to what the hooks printed. */
  async apply(objects) {
    this.objects = this.api.objects = objects;
    let printed = '';
    for (const job of ofKind(objects, 'Job')) {
      const { code, output } = await this.complete(job);
      if (code !== 0) throw new Error(`The hook failed:\n${output}`);
      printed += output;
    }
    for (const { metadata, data } of ofKind(objects, 'Secret')) {
      const texts = Object.entries(data).map(([key, value]) => [key, atob(value)]);
      this.api.secrets.set(metadata.name, Object.fromEntries(texts));
    }
    for (const { spec } of ofKind(objects, 'Certificate')) {
      const hosts = spec.dnsNames.map((name) => this.network.address(name));
      this.api.secrets.set(spec.secretName, await tlsSecretFor(hosts));
    }
    for (const ingress of ofKind(objects, 'Ingress')) await this.#route(ingress);
    await Promise.all(ofKind(objects, 'Deployment', 'StatefulSet').map((one) => this.#roll(one)));
    return printed;
  }

  /** Runs a Job or Pod to its end. */
  complete(object) {
    return this.#newPod(object).complete();
  }

  /** `helm test`. */
  test() {
    const isTest = ({ metadata }) => metadata.annotations?.['helm.sh/hook'] === 'test';
    return this.complete(this.objects.find(isTest));
  }

  /** `kubectl port-forward service/<name> <port>`. */
  portForward(name, port) {
    const target = { host: this.network.address(name), port: this.network.port(port) };
    return this.network.forward('127.0.0.1', port, () => target);
  }

  #newPod(object) {
    const name = `${object.metadata.name}-${this.#pods++}`;
    return new LocalPod(this, name, object.spec.template ?? object);
  }

  async #roll(workload) {
    const { metadata, spec } = workload;
    const old = this.workloads.get(metadata.name) ?? [];
    if (isDeepStrictEqual(old[0]?.spec, spec.template.spec)) return;
    const length =
      spec.replicas ??
      named(this.objects, 'HorizontalPodAutoscaler', metadata.name).spec.minReplicas;
    const pods = Array.from({ length }, () => this.#newPod(workload));
    await Promise.all(pods.map((pod) => pod.start()));
    this.workloads.set(metadata.name, pods);
    await Promise.all(ofKind(this.objects, 'Service').map((service) => this.#serve(service)));
    await Promise.all(old.map((pod) => pod.child.stop('SIGTERM')));
  }

  /** As in a cluster, a Service refuses connections until it has a pod that is ready. */
  async #serve({ metadata: { name }, spec }) {
    const pods = () => this.pods.filter(({ labels }) => selects(spec.selector, labels));
    if (spec.clusterIP === 'None' || this.#served.has(name) || pods().length === 0) return;
    this.#served.add(name);
    let turn = 0;
    for (const { port, targetPort } of spec.ports) {
      const next = () => pods()[turn++ % pods().length].endpoint(targetPort);
      await this.network.forward(this.network.address(name), port, next);
    }
  }

  #route({ spec: { tls, rules } }) {
    const { name, port } = rules[0].http.paths[0].backend.service;
    const target = { host: this.network.address(name), port: this.network.port(port.number) };
    const { 'tls.crt': cert, 'tls.key': key } = this.api.secrets.get(tls[0].secretName);
    const address = this.network.address(rules[0].host);
    return this.network.forward(address, 443, () => target, { cert, key });
  }
}
