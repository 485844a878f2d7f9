import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { migratedPostgres, objectsIn } from '../../tools/schema/catalog.ts';
import { marks, schemaFiles, schemaFolder } from '../../tools/schema/files.ts';
import { root } from '../support/belfry/command.ts';

const marked = marks.map(([name]) => name);
let postgres, objects;

beforeAll(async () => {
  postgres = await migratedPostgres();
  objects = await objectsIn(postgres.url);
});

/** The code of every package and service, without its comments. */
function productCode() {
  const inside = (folder, options = {}) =>
    readdirSync(folder, options).map((name) => join(folder, name));
  return ['packages', 'services']
    .flatMap((group) => inside(join(root, group)))
    .filter((member) => readdirSync(member).includes('src'))
    .flatMap((member) => inside(join(member, 'src'), { recursive: true }))
    .filter((path) => path.endsWith('.ts'))
    .map((path) => readFileSync(path, 'utf8').replace(/^\s*(\/\/|\/?\*).*/gm, ''))
    .join('\n');
}

test('packages/store/schema is what `npm run schema` writes', () => {
  const read = (name) => [name, readFileSync(join(schemaFolder, name), 'utf8')];
  expect(Object.fromEntries(readdirSync(schemaFolder).map(read))).toEqual(schemaFiles(objects));
});

test('each mark names something that exists', () => {
  const names = objects.flatMap(({ name, columns = [], indexes = [] }) => [
    name,
    ...columns.map((column) => `${name}.${column.name}`),
    ...indexes.map((index) => index.name),
  ]);
  expect(marked.filter((name) => !names.includes(name))).toEqual([]);
});

test("a function or a view is marked as kept just if today's code does not reach it", () => {
  const code = productCode();
  const current = objects.filter(({ name }) => !marked.includes(name));
  const isReached = (object) => {
    const others = current.filter((other) => other !== object).map((one) => JSON.stringify(one));
    const mention = new RegExp(`belfry\\.${object.name}\\b`);
    const fires = current.includes(object) && object.triggers.length > 0;
    return fires || [code, ...others].some((text) => mention.test(text));
  };
  const routines = objects.filter(({ kind }) => kind === 'function' || kind === 'view');
  const namesOf = (some) => some.map(({ name }) => name);
  expect(namesOf(routines.filter((one) => !isReached(one)))).toEqual(
    namesOf(routines).filter((name) => marked.includes(name)),
  );
});

test.each([
  ['table', '(id integer)', /The table belfry.stray has no subject/],
  ['domain', 'as integer', /cannot yet describe the type belfry.stray/],
])('a new %s is not left out in silence', async (kind, rest, message) => {
  await postgres.sql(`create ${kind} belfry.stray ${rest}`);
  await expect(objectsIn(postgres.url).then(schemaFiles)).rejects.toThrow(message);
  await postgres.sql(`drop ${kind} belfry.stray`);
});
