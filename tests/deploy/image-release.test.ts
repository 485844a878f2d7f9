import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { prefixOf } from '../../scripts/conda-programs.js';
import { root } from '../support/belfry/command.ts';
import { run } from '../support/child.ts';
import { chart, Helm, named, ofKind } from '../support/containers/helm.ts';
import { callsOf, exampleOf } from '../support/manual.ts';
import { scratchFolder } from '../support/scratch.ts';

const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const textOf = (name) => readFileSync(join(root, '.github/workflows', name), 'utf8');
const release = parse(textOf('release.yml'));
const helm = new Helm();

const actionlint = (input) =>
  run(join(prefixOf('actionlint'), 'bin/actionlint'), ['-'], { cwd: root, input });

/** Runs the steps of the release up to the packaged chart, as a runner would for this tag. */
async function packageFor(tag) {
  const folder = scratchFolder();
  const env = {
    ...helm.env,
    REGISTRY: 'registry.example.org',
    RUNNER_TEMP: folder,
    GITHUB_ENV: join(folder, 'env'),
    GITHUB_SERVER_URL: 'https://example.org',
    GITHUB_REPOSITORY: 'Owner/Belfry',
    GITHUB_REPOSITORY_OWNER: 'Owner',
    GITHUB_REF_NAME: tag,
  };
  const step = (wanted) => release.jobs.publish.steps.find(({ name }) => name === wanted).run;
  const exported = 'set -a; . "$GITHUB_ENV"';
  const script = [step('Name what is published'), exported, step('Package the chart')].join('\n');
  const result = await run('bash', ['-ec', script], { cwd: root, env });
  return { ...result, archive: join(folder, `chart/belfry-${version}.tgz`) };
}

test.each(['ci.yml', 'release.yml'])('actionlint accepts %s', async (name) => {
  expect(await actionlint(textOf(name))).toEqual({ code: 0, stdout: '', stderr: '' });
  expect((await actionlint(textOf(name).replace('runs-on', 'run-on'))).code).toBe(1);
});

test('a tag is published only after .ci/run has passed', () => {
  expect(release.on).toEqual({ push: { tags: ['v*'] } });
  const { uses } = release.jobs[release.jobs.publish.needs];
  const { on, jobs } = parse(readFileSync(join(root, uses), 'utf8'));
  expect(on).toHaveProperty('workflow_call');
  expect(jobs.check.steps.at(-1).run).toMatch(/bash \.ci\/run$/);
});

test('the chart has the version of the package', () => {
  const metadata = parse(readFileSync(join(chart, 'Chart.yaml'), 'utf8'));
  expect(metadata).toMatchObject({ version, appVersion: version });
});

test("the manual builds the image that a clone's chart names", async () => {
  const { image } = parse(readFileSync(join(chart, 'values.yaml'), 'utf8'));
  expect(await callsOf(exampleOf('deploy.md', 'docker build'))).toEqual([
    [
      'docker',
      'build',
      '--file',
      'deploy/Dockerfile',
      '--tag',
      `${image.repository}:${version}`,
      '.',
    ],
  ]);
});

test('a released chart names the image and the runbook of its release', async () => {
  const { code, stderr, archive } = await packageFor(`v${version}`);
  expect([code, stderr]).toEqual([0, '']);
  const values = {
    evaluation: { enabled: true },
    monitoring: { prometheusRule: { enabled: true } },
  };
  const objects = await helm.render(values, { from: archive });
  const [{ image }] = named(objects, 'Deployment', 'belfry-ingress').spec.template.spec.containers;
  expect(image).toBe(`registry.example.org/owner/belfry:${version}`);
  const [{ alert, annotations }] = ofKind(objects, 'PrometheusRule')[0].spec.groups[0].rules;
  expect(annotations.runbook_url).toBe(
    `https://example.org/Owner/Belfry/blob/v${version}/docs/operating/monitoring.md#${alert.toLowerCase()}`,
  );
});

test('a tag that is not the version of the package is refused', async () => {
  expect(await packageFor('v0.0.0')).toMatchObject({
    code: 1,
    stderr: `The tag is v0.0.0, but package.json has version ${version}.\n`,
  });
});
