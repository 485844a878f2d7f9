// PostgreSQL keeps no comment of a migration that stands outside a function. These find them.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../tests/support/belfry/command.ts';

const folder = join(root, 'packages/store/migrations');
const comment = String.raw`((?:^ *--.*\n)*)`;

const linesOf = (text = '') => text.split('\n').flatMap((line) => line.trim() || []);

export class Origins {
  #newestFirst = readdirSync(folder)
    .sort()
    .reverse()
    .map((name) => ({ number: name.slice(0, 3), text: readFileSync(join(folder, name), 'utf8') }));

  /** The `migration` that last created an object, and its `comment` there. */
  of(kind, name) {
    const modifier = '(?:or replace |unique |unlogged )?';
    return this.#find(`^create ${modifier}${kind} (?:belfry\\.)?${name}\\b`);
  }

  ofColumn(table, column) {
    const added = this.#find(`^alter table belfry\\.${table} add column ${column}\\b`);
    if (added.migration) return added;
    const start = `^create (?:unlogged )?table belfry\\.${table} \\(\\n(?: .*\\n)*?`;
    return { comment: this.#find(`^  ${column} `, start).comment };
  }

  #find(statement, start = '') {
    const pattern = new RegExp(start + comment + statement, 'm');
    const found = this.#newestFirst.find(({ text }) => pattern.test(text));
    return { migration: found?.number, comment: linesOf(found?.text.match(pattern)[1]) };
  }
}
