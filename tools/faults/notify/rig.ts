import { deployNotify } from '../../../tests/notify/site.ts';
import { PgBouncer } from '../../../tests/support/database/pgbouncer.ts';
import { Postgres } from '../../../tests/support/database/postgres.ts';
import { startPushServices } from '../../../tests/support/push-services/push-service.ts';

/** Two nodes of notify, of which the second reaches PostgreSQL through a pooler, and four services. */
export async function startNotifyRig() {
  const [postgres, services] = await Promise.all([Postgres.start(), startPushServices()]);
  const pooler = await PgBouncer.start(postgres.url, { server_login_retry: 1 });
  const { deployment, nodes } = await deployNotify(
    'split',
    { drainSeconds: 1, ingressUrl: 'https://localhost:8443', publicUrl: 'https://localhost:8443' },
    {
      postgres,
      counts: { ingress: 0, connection: 0, receipt: 0, notify: 2 },
      each: (_, index) => (index === 1 ? { databaseUrl: pooler.url } : {}),
    },
  );
  return { deployment, nodes, postgres, services: Object.values(services) };
}
