import { evaluation, valueSets } from '../support/containers/chart-values.ts';
import { chart, Helm, named, ofKind, podsOf, selects } from '../support/containers/helm.ts';
import { schemaProblems } from '../support/containers/kubernetes-schemas.ts';

const helm = new Helm();
const containersOf = ({ spec }) => [...(spec.initContainers ?? []), ...spec.containers];
const problemsOf = async (objects) => {
  const problems = [];
  for (const object of objects) problems.push(...(await schemaProblems(object)));
  return problems;
};

describe.each(Object.entries(valueSets))('with the values of %s', (_, values) => {
  let objects;
  beforeAll(async () => {
    objects = await helm.render(values);
  });

  test('the chart passes helm lint', async () => {
    const { code, stdout } = await helm.run(['lint', '--strict', chart], ...values);
    expect([code, stdout]).toEqual([0, expect.stringContaining('0 chart(s) failed')]);
  });

  test('every object follows its schema, and has a name of its own', async () => {
    expect(await problemsOf(objects)).toEqual([]);
    const names = objects.map(({ kind, metadata }) => `${kind}/${metadata.name}`);
    expect(names).toEqual([...new Set(names)]);
  });

  test('every pod stays ready in an outage of the database, so that it can answer 503', () => {
    const nodes = ofKind(objects, 'Deployment')
      .map(({ spec }) => spec.template.spec.containers[0])
      .filter(({ args }) => args?.[0] === 'serve');
    expect(nodes.length).toBeGreaterThan(2);
    for (const { readinessProbe } of nodes) {
      expect(readinessProbe.httpGet.path).toBe('/readyz?exclude=postgres');
    }
  });

  test('a second render is the same', async () => {
    expect(await helm.render(values)).toEqual(objects);
  });

  test('every pod meets the restricted standard, with a read-only root', () => {
    expect(podsOf(objects).length).toBeGreaterThan(3);
    for (const pod of podsOf(objects)) {
      const { securityContext, volumes = [], enableServiceLinks } = pod.spec;
      expect(securityContext).toMatchObject({
        runAsNonRoot: true,
        seccompProfile: { type: 'RuntimeDefault' },
      });
      expect(enableServiceLinks).toBe(false);
      expect(JSON.stringify(pod)).not.toMatch(/"(host(Network|PID|IPC|Port)|subPath)":/);
      for (const volume of volumes) {
        expect(Object.keys(volume).sort().join()).toMatch(
          /^((configMap|emptyDir),name|name,(projected|secret))$/,
        );
      }
      for (const container of containersOf(pod)) {
        expect(container.securityContext).toEqual({
          allowPrivilegeEscalation: false,
          readOnlyRootFilesystem: true,
          capabilities: { drop: ['ALL'] },
        });
        // Only the Belfry image names a user; the others would be refused as root.
        expect(securityContext.runAsUser > 0).toBe(!container.image.includes('belfry'));
        const names = container.env.map(({ name }) => name);
        expect(names).toEqual([...new Set(names)]);
      }
    }
  });

  test('every selector finds the pods of one workload, or all nodes', () => {
    const pods = podsOf(objects).map(({ metadata }) => metadata.labels);
    const kinds = ['Deployment', 'StatefulSet', 'Service', 'PodDisruptionBudget', 'NetworkPolicy'];
    const nodes = podsOf(objects).filter(({ spec }) => spec.containers[0].args?.[0] === 'serve');
    for (const { metadata, spec } of ofKind(objects, ...kinds)) {
      const selector = spec.podSelector ?? spec.selector;
      const found = pods.filter((labels) => selects(selector.matchLabels ?? selector, labels));
      const component = metadata.name.replace('belfry-', '');
      expect(found.map((labels) => labels['app.kubernetes.io/component'])).toEqual(
        /admin|nodes/.test(component)
          ? nodes.map(({ spec }) => spec.containers[0].args[1])
          : [component],
      );
    }
  });

  test('no credential is written anywhere but in a Secret', () => {
    const rest = JSON.stringify(objects.filter(({ kind }) => kind !== 'Secret'));
    expect(rest).not.toMatch(/in-values|:\/\/\w*:\w+@/);
  });
});

test('the check of schemas finds a wrong type and a misspelt field', async () => {
  const deployment = named(await helm.render(evaluation), 'Deployment', 'belfry-ingress');
  deployment.spec.template.spec.containers[0].readynessProbe = {};
  deployment.spec.replicas = 'two';
  expect(await schemaProblems(deployment)).toEqual([
    expect.stringContaining('/spec/replicas must be integer'),
    expect.stringContaining('/containers/0/readynessProbe is unknown'),
  ]);
});

test('the longest names of releases give valid names that differ', async () => {
  const namesFor = async (ending) => {
    const objects = await helm.render(evaluation, { release: `a.${'b'.repeat(50)}${ending}` });
    return objects.map(({ metadata }) => metadata.name);
  };
  const [one, other] = await Promise.all(['1', '2'].map(namesFor));
  // A StatefulSet adds 11 characters to its name in a label, which may have 63.
  expect(one.find((name) => name.endsWith('-postgres')).length).toBeLessThanOrEqual(52);
  for (const name of one) expect(name).toMatch(/^[a-z][a-z\d-]{0,62}$/);
  expect(one.filter((name) => other.includes(name))).toEqual([]);
});
