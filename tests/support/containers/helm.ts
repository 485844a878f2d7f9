import * as fs from 'node:fs';
import { devNull } from 'node:os';
import { delimiter, join } from 'node:path';
import { parseAllDocuments } from 'yaml';
import { prefixOf } from '../../../scripts/conda-programs.js';
import { root } from '../belfry/command.ts';
import { run } from '../child.ts';
import { scratchFolder } from '../scratch.ts';

export const chart = join(root, 'helm/belfry');
export const productionExample = join(root, 'deploy/production/belfry.yaml');

/** The real `helm`, with no cluster to talk to and a home of its own. */
export class Helm {
  #folder = scratchFolder();
  #files = 0;
  env = {
    PATH: [join(prefixOf('kubernetes-helm'), 'bin'), process.env.PATH].join(delimiter),
    KUBECONFIG: devNull,
    KUBERNETES_SERVICE_HOST: '',
    HELM_KUBEAPISERVER: '',
    HOME: this.#folder,
    // A run is too short to need its garbage collected.
    GOGC: 'off',
  };

  /** Each of `values` is an object, or the path of a file. */
  run(args, ...values) {
    const flags = values.flatMap((one) => ['--values', this.#fileOf(one)]);
    return run('helm', [...args, ...flags], { cwd: root, env: this.env });
  }

  /** The objects of a release, as Kubernetes would read them. */
  async render(values, { release = 'belfry', from = chart, flags = [] } = {}) {
    const args = ['template', release, from, '--namespace', 'push', ...flags];
    const { code, stdout, stderr } = await this.run(args, ...[values].flat());
    if (code !== 0) throw new Error(stderr);
    // In YAML 1.1, which Kubernetes reads, an unquoted `off` is false.
    return parseAllDocuments(stdout, { version: '1.1' }).flatMap((document) => {
      if (document.errors.length > 0) throw document.errors[0];
      return document.toJS() ?? [];
    });
  }

  #fileOf(values) {
    if (typeof values === 'string') return values;
    const path = join(this.#folder, `values-${this.#files++}.json`);
    fs.writeFileSync(path, JSON.stringify(values));
    return path;
  }
}

export function ofKind(objects, ...kinds) {
  return objects.filter(({ kind }) => kinds.includes(kind));
}

export function named(objects, kind, name) {
  const found = ofKind(objects, kind).find(({ metadata }) => metadata.name === name);
  if (!found) throw new Error(`There is no ${kind} named ${name}`);
  return found;
}

/** The `metadata` and `spec` of each kind of pod. */
export function podsOf(objects) {
  return ofKind(objects, 'Deployment', 'StatefulSet', 'Job', 'Pod').map(
    (object) => object.spec.template ?? object,
  );
}

export function selects(selector, labels) {
  return Object.entries(selector).every(([key, value]) => labels[key] === value);
}
