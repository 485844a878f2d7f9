import { readFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { DockerfileParser } from 'dockerfile-ast';
import { prefixOf } from '../../../scripts/conda-programs.js';
import { root } from '../belfry/command.ts';

/** A Node of the image's major version, whichever runs the tests, and a PATH that finds it. */
export const imageNode = join(prefixOf('nodejs'), 'bin/node');
export const imagePath = [dirname(imageNode), process.env.PATH].join(delimiter);

/** The stages of the Dockerfile, each with its `base`, `name` and `steps`. */
export function readStages() {
  const text = readFileSync(join(root, 'deploy/Dockerfile'), 'utf8');
  const stages = [];
  for (const instruction of DockerfileParser.parse(text).getInstructions()) {
    const keyword = instruction.getKeyword();
    if (keyword === 'FROM') {
      stages.push({ base: instruction.getImage(), name: instruction.getBuildStage(), steps: [] });
      continue;
    }
    const flags = (instruction.getFlags?.() ?? []).map((one) => [one.getName(), one.getValue()]);
    stages.at(-1).steps.push({
      keyword,
      flags: Object.fromEntries(flags),
      text: instruction.getArgumentsContent().replaceAll('\\\n', ''),
    });
  }
  return stages;
}

/** What a container of the image starts with. */
export function readImageConfig() {
  const { steps } = readStages().at(-1);
  const texts = (wanted) =>
    steps.filter(({ keyword }) => keyword === wanted).map(({ text }) => text);
  const last = (wanted) => texts(wanted).at(-1);
  const variables = texts('ENV').flatMap((text) => text.split(/\s+/));
  return {
    workdir: last('WORKDIR'),
    user: last('USER'),
    env: Object.fromEntries(variables.map((pair) => pair.split('='))),
    entrypoint: JSON.parse(last('ENTRYPOINT')),
    cmd: JSON.parse(last('CMD')),
    healthcheck: JSON.parse(last('HEALTHCHECK').replace(/^CMD/, '')),
  };
}
