// The files of packages/store/schema, from the objects of a database.
import { join } from 'node:path';
import { root } from '../../tests/support/belfry/command.ts';
import { Origins } from './origins.ts';
import { keptFor, subjects } from './subjects.ts';

export const schemaFolder = join(root, 'packages/store/schema');

const width = 100;
const kinds = ['type', 'sequence', 'table', 'view', 'function'];
const wordsOf = (text) => text.trim().split(/\s+/);

/** `[name, release]` for all that is only kept for an older release. */
export const marks = Object.entries(keptFor).flatMap(([release, names]) =>
  wordsOf(names).map((name) => [name, release]),
);

function subjectOf({ kind, name }) {
  const holding = (fits) =>
    Object.keys(subjects).filter((subject) => wordsOf(subjects[subject].holds).some(fits));
  const byName = holding((word) => word === name);
  const byPattern = holding((word) => new RegExp(`^${word.replaceAll('*', '.*')}$`).test(name));
  const found = byName.length > 0 ? byName : byPattern;
  if (found.length === 1) return found[0];
  const has = found.length === 0 ? 'no subject' : `the subjects ${found.join(' and ')}`;
  throw new Error(`The ${kind} belfry.${name} has ${has}. Name it in tools/schema/subjects.ts.`);
}

/** The lines of comment above a statement or a column. */
function headingOf(name, { migration = undefined, comment }) {
  const [, release] = marks.find(([marked]) => marked === name) ?? [];
  const mark = release ? [`-- ONLY KEPT FOR RELEASE ${release}.`] : [];
  return [...mark, ...(migration ? [`-- From migration ${migration}.`] : []), ...comment];
}

function tableOf(
  { name, unlogged, columns, constraints, options, fullIdentity, indexes },
  origins,
) {
  const parts = columns.map((column) => [
    ...headingOf(`${name}.${column.name}`, origins.ofColumn(name, column.name)),
    column.sql,
  ]);
  const body = [...parts, ...constraints.map((text) => [text])]
    .map((lines) => `  ${lines.join('\n  ')}`)
    .join(',\n');
  const settings = options ? ` WITH (\n  ${options.join(',\n  ')}\n)` : '';
  return [
    `CREATE ${unlogged ? 'UNLOGGED ' : ''}TABLE belfry.${name} (\n${body}\n)${settings};`,
    ...(fullIdentity ? [`ALTER TABLE belfry.${name} REPLICA IDENTITY FULL;`] : []),
    ...indexes.flatMap((index) => [
      ...headingOf(index.name, { comment: origins.of('index', index.name).comment }),
      `${wrapped(index.sql.replace(' USING btree', ''), / (?=WHERE )/)};`,
    ]),
  ];
}

function wrapped(line, at) {
  return line.length > width ? line.replace(at, '\n  ') : line;
}

/** PostgreSQL puts all of a function's arguments on one line, and all that it returns on another. */
function statementsOf({ sql, triggers }) {
  const listed = (line, start, list) =>
    line.length > width ? `${start}(\n  ${list.replaceAll(', ', ',\n  ')}\n)` : line;
  const text = sql
    .replace('CREATE OR REPLACE', 'CREATE')
    .replace(/^(CREATE FUNCTION [\w.]+| RETURNS TABLE)\((.*)\)$/gm, listed);
  const breaks = / (?=FOR EACH |EXECUTE FUNCTION )/g;
  return [`${text};`, ...triggers.map((trigger) => `${wrapped(trigger, breaks)};`)];
}

function fileOf(subject, objects, origins) {
  const isMarked = ({ name }) => marks.some(([marked]) => marked === name);
  const rank = (object) => kinds.indexOf(object.kind) + (isMarked(object) ? kinds.length : 0);
  const blocks = objects
    .toSorted((a, b) => rank(a) - rank(b))
    .map((object) => [
      ...headingOf(object.name, origins.of(object.kind, object.name)),
      ...(object.kind === 'table' ? tableOf(object, origins) : statementsOf(object)),
    ]);
  const head = [`-- ${subjects[subject].about}.`, '-- Written by `npm run schema`. Do not edit.'];
  return `${[head, ...blocks].map((lines) => lines.join('\n')).join('\n\n')}\n`;
}

function indexOf() {
  const files = Object.entries(subjects).map(
    ([name, { about }]) => `- [${name}.sql](${name}.sql): ${about}.`,
  );
  const kept = Object.entries(keptFor).map(
    ([release, names]) => `- Release ${release}: \`${wordsOf(names).join('`, `')}\``,
  );
  return `# The schema

These files show the database as it is after the last [migration](../migrations). They are for
reading: Belfry runs only the migrations. \`npm run schema\` writes them.

${files.join('\n')}

The comments are those of the migrations, so "the previous release" in one means the release before
that migration.

## Only kept for an older release

Today's code needs none of these. They let an older release run beside it during an upgrade.

${kept.join('\n')}
`;
}

/** The text of each file, by its name. */
export function schemaFiles(objects) {
  const origins = new Origins();
  const files = Object.keys(subjects).map((subject) => {
    const own = objects.filter((object) => subjectOf(object) === subject);
    return [`${subject}.sql`, fileOf(subject, own, origins)];
  });
  return { 'README.md': indexOf(), ...Object.fromEntries(files) };
}
