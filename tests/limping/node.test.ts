import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { expectDelivery } from '../support/checks/expect-delivery.ts';
import { expectStory, followLog, metricOf, reportedWithinMs } from '../support/belfry/health.ts';
import { at, Http } from '../support/clients/http.ts';
import { eventMonitor } from '../support/clients/monitors.ts';
import { onDemand } from '../support/belfry/on-demand.ts';
import { redisCommand } from '../support/servers/redis-command.ts';
import { until } from '../support/wait.ts';

const cluster = onDemand();
const http = new Http(cluster);

afterEach(() => cluster.stopNodes());

test('evictions that a living node refuses are reported, until it has left', async () => {
  const [older, newer] = await cluster.addAll({ clusterToken: 'one' }, { clusterToken: 'other' });
  const { url } = await http.subscribe({ node: older });
  await eventMonitor(http, url);
  await until(() =>
    redisCommand(cluster.redis, 'keys', 'belfry:owner:????????????????????????????????'),
  );
  const log = followLog(newer);
  await eventMonitor(http, at(newer, url));
  const failing = async () => (await metricOf(newer, 'belfry_task_failing{task="evict"}')) === 1;
  await until(failing, 'evictions to be reported', reportedWithinMs);
  await older.stop();
  await expectStory(log, /"evict" fails: .*token/, 'The task "evict" works again');
});

test('a node that may open no more files says so', async () => {
  const node = await cluster.add();
  const { pid } = node.child;
  const allow = (count) => execFileSync('prlimit', [`--pid=${pid}`, `--nofile=${count}:`]);
  const open = readdirSync(`/proc/${pid}/fd`).length;
  allow(3);
  await node.child.printed(/EMFILE.*The task \\"open a file\\" fails/, reportedWithinMs);
  allow(open + 500);
  await node.child.printed(/The task \\"open a file\\" works again/);
  await expectDelivery(http, node);
});
