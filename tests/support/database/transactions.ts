import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** For `Postgres.configure`: the server then logs each statement with its transaction. */
export const loggingStatements = [
  `log_statement = 'all'`,
  'logging_collector = on',
  `log_destination = 'jsonlog'`,
  `log_directory = '.'`,
  `log_filename = 'statements.log'`,
  'log_rotation_size = 0',
  'log_rotation_age = 0',
];

/** The check of the primary, which each node makes each second, and its trial commit every other. */
const healthCheck = /wait_event = 'SyncRep'|select \* from belfry\.sets where false/;

/** The transactions that a server has begun so far, in order, each with all of its SQL. */
export function transactionsOf(postgres) {
  const lines = readFileSync(join(postgres.folder, 'statements.json'), 'utf8').split('\n');
  const texts = new Map();
  for (const { vxid, message } of lines.slice(0, -1).map((line) => JSON.parse(line))) {
    if (/^(statement|execute [^:]+): /.test(message)) {
      texts.set(vxid, `${texts.get(vxid) ?? ''}${message}\n`);
    }
  }
  return [...texts.values()].map((text) => ({ text, isHealthCheck: healthCheck.test(text) }));
}
