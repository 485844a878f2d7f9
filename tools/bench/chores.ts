import { setTimeout as sleep } from 'node:timers/promises';
import { deploy } from '../../tests/support/belfry/deployment.ts';
import { caughtUp } from '../../tests/support/belfry/health.ts';
import { Postgres } from '../../tests/support/database/postgres.ts';
import { builds } from './builds.ts';
import { number, printTable } from './measure.ts';
import { fill } from './plain-crowds.ts';

/** For the nodes to agree on who does what. */
const settleSeconds = 5;
const idleSeconds = 20;
const agentsOnANode = 10;

/**
 * A node's check of the primary, and its trial commit, as PostgreSQL records them. One that is no
 * longer known by this is counted against the target.
 */
const healthCheck =
  /clock_timestamp\(\) as now\b.*where current_setting|into belfry\.sets select \* from belfry\.sets where/;

/** Each statement of Belfry is a transaction. Unlike the count of those, this one is never late. */
async function statementsOf(postgres) {
  await postgres.sql('select pg_stat_statements_reset()');
  const began = performance.now();
  await sleep(idleSeconds * 1000);
  const rows = await postgres.sql(`
    select regexp_replace(query, '\\s+', ' ', 'g') as text, calls::int from pg_stat_statements
    where query not like '%pg_stat_statements%' order by calls desc`);
  const seconds = (performance.now() - began) / 1000;
  return rows.map(({ text, calls }) => ({ text, perSecond: calls / seconds }));
}

/** What a cluster with as many nodes of each service asks of PostgreSQL while it has no traffic. */
async function idleCluster(nodes) {
  console.error(`${nodes} idle nodes`);
  const postgres = await Postgres.create();
  postgres.configure("shared_preload_libraries = 'pg_stat_statements'", 'max_connections = 400');
  await (await postgres.start()).sql('create extension pg_stat_statements');
  const counts = { ingress: nodes / 3, connection: nodes / 3, receipt: nodes / 3 };
  const deployment = await deploy('split', { tls: 'off' }, { counts, postgres, ...builds.node });
  // A node that holds nobody may rightly leave some work out.
  const drop = await fill(deployment, agentsOnANode);
  await caughtUp(deployment.nodes);
  await sleep(settleSeconds * 1000);

  const statements = await statementsOf(postgres);
  const [{ connections }] = await postgres.sql(`
    select count(*)::int - 1 as connections from pg_stat_activity
    where backend_type = 'client backend'`);
  drop();
  await deployment.stop();

  const others = statements.filter(({ text }) => !healthCheck.test(text));
  for (const { text, perSecond } of others) {
    console.error(`${number(perSecond, 2).padStart(8)} a second: ${text.trim().slice(0, 100)}`);
  }
  const sum = (list) => list.reduce((total, { perSecond }) => total + perSecond, 0);
  return { nodes, others: sum(others), checks: sum(statements) - sum(others), connections };
}

/** Whether the database's idle load grows with the number of nodes. */
export async function chores() {
  const [few, many] = [await idleCluster(3), await idleCluster(30)];
  printTable(
    ['Idle nodes', 'Health checks a second', 'Other transactions a second', 'Connections'],
    [few, many].map(({ nodes, checks, others, connections }) => [
      nodes,
      ...[checks, others].map((rate) => number(rate, 1)),
      connections,
    ]),
  );
  const what = 'Idle transactions with 30 nodes × with 3, health checks aside';
  return { targets: [[what, many.others / few.others, '≤', 1.5]] };
}
