import { join } from 'node:path';
import { belfry } from '../support/belfry/command.ts';
import { deploy } from '../support/belfry/deployment.ts';
import { scratchFolder } from '../support/scratch.ts';
import { until } from '../support/wait.ts';
import { countsOf, deployNotify, Site } from './site.ts';

test('export and import carry apps, keys, users, history and queued work', async () => {
  const { deployment, site, service } = await deployNotify();
  const device = await site.subscribe('42', service);
  await site.ask(204, 'PUT', '/users/42/tags', { tags: ['news'] });
  const once = { headers: { 'idempotency-key': 'once' } };
  const old = await site.done(await site.notify('42', {}, once));
  service.answer('Unavailable');
  const waiting = await site.notify({ tag: 'news' }, { body: 'Waited' });
  await until(async () => (await site.deliveries(waiting))[0].reason);
  const scheduled = await site.notify('42', { sendAt: new Date(Date.now() + 3_600_000) });
  const user = await site.ask(200, 'GET', '/users/42');
  await deployment.stop();

  const [file, dataDir] = [join(scratchFolder(), 'export'), scratchFolder()];
  expect(await belfry(['export', file, '--data-dir', deployment.dataDir])).toMatchObject({
    code: 0,
  });
  expect(await belfry(['import', file, '--data-dir', dataDir])).toMatchObject({ code: 0 });
  const [firstPush] = service.taken;
  service.reset();
  const settings = { dataDir, outboundAllow: '127.0.0.1' };
  const copy = await deploy('single', settings, { env: site.node.env });
  Object.assign(copy, { dataDir, caPath: join(dataDir, 'tls/ca.pem') });
  // No request has told the copy that it has an app.
  expect((await until(() => service.takenFor(device)[0])).json.notification.body).toBe('Waited');

  const moved = new Site(copy, copy.nodes[0], { apiKey: site.apiKey });
  expect(await moved.ask(200, 'GET', '/users/42')).toEqual(user);
  expect(await moved.read(old.id)).toEqual(old);
  expect(await moved.notify('42', {}, once)).toBe(old.id);
  await moved.report(firstPush, 'opened');
  expect((await moved.read(old.id)).counts).toEqual(countsOf({ opened: 1 }));
  await moved.counted(waiting, { sent: 1 });
  await copy.sql('update belfry.notify_notifications set due_at = now() where id = $1', [
    scheduled,
  ]);
  await moved.counted(scheduled, { sent: 1 });
  expect(service.violations).toEqual([]);
  await copy.stop();
});
