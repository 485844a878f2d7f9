import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { root } from '../support/belfry/command.ts';

const { Spec, Validation } = createRequire(import.meta.url)('@cyclonedx/cyclonedx-library');
const read = (path) => readFileSync(join(root, 'dist', path), 'utf8');
const text = read('sbom.cdx.json');

test('the list of libraries follows the schema of CycloneDX', async () => {
  const validator = new Validation.JsonStrictValidator(Spec.Version.v1dot6);
  expect(await validator.validate(text)).toBeNull();
  expect(await validator.validate(text.replace('"library"', '"book"'))).not.toBeNull();
});

test('it names each library that has code in the bundle, with its version', () => {
  // The bundler heads each file's code with its path in pnpm's store.
  const code = readdirSync(join(root, 'dist/lib')).map((name) => read(`lib/${name}`));
  const heads = code.join('\n').matchAll(/^\/\/ node_modules\/\.pnpm\/(.+?@\d[^_/]*)/gm);
  const bundled = new Set([...heads].map(([, id]) => id.replace('+', '/')));
  const { components } = JSON.parse(text);
  expect(bundled.size).toBeGreaterThan(50);
  expect(components.map(({ name, version }) => `${name}@${version}`)).toEqual(
    expect.arrayContaining([...bundled]),
  );
  expect(components.find(({ name }) => name === '@grpc/grpc-js').purl).toMatch(
    /^pkg:npm\/%40grpc\/grpc-js@\d/,
  );
});
