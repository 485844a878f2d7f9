import { createECDH, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { Site } from '../../tests/notify/site.ts';
import { startBelfry } from '../../tests/support/belfry/command.ts';
import { deploy } from '../../tests/support/belfry/deployment.ts';
import { Child } from '../../tests/support/child.ts';
import { Port } from '../../tests/support/push-services/port.ts';
import { scratchFolder } from '../../tests/support/scratch.ts';
import { until } from '../../tests/support/wait.ts';
import { builds } from './builds.ts';
import { alternate, median, number, printTable, ratio, spread } from './measure.ts';
import { cpuOf, residentMemoryOf } from './processes.ts';

const [few, many] = [20_000, 1_000_000];
const roundTripMs = 100;
const content = { title: 'The sale begins', body: 'Everything is a fifth cheaper until Friday.' };

/** A push service that only counts, and so leaves the two cores to the sender. */
class Sink extends Port {
  delayMs = 0;
  count = 0;
  onSingle = () => undefined;

  static start() {
    const sink = new Sink();
    return sink.listen({ hasHttp2: true }, ({ url }, _, response) => {
      if (url === '/single') sink.onSingle();
      else sink.count++;
      const answer = () => response.writeHead(201).end();
      if (sink.delayMs > 0) setTimeout(answer, sink.delayMs);
      else answer();
    });
  }
}

/** Endpoints as long as FCM's. A sender gains nothing from the keys' being repeated. */
async function writeSubscribers(count, { origin }) {
  const keys = Array.from({ length: 1_000 }, () =>
    [createECDH('prime256v1').generateKeys(), randomBytes(16)].map((key) =>
      key.toString('base64url'),
    ),
  );
  const path = join(scratchFolder(), 'subscribers.csv');
  const file = createWriteStream(path);
  file.write(`user,endpoint,p256dh,auth\nsingle,${origin}/single,${keys[0]}\n`);
  for (let user = 0; user < count; user++) {
    const endpoint = `${origin}/fcm/send/${randomBytes(114).toString('base64url')}`;
    if (!file.write(`${user},${endpoint},${keys[user % keys.length]}\n`)) await once(file, 'drain');
  }
  await once(file.end(), 'close');
  return path;
}

/** Calls `read` ten times a second while `work` runs, and adds the most that it gave, as `peak`. */
async function withPeak(read, work) {
  let peak = 0;
  const timer = setInterval(() => (peak = Math.max(peak, read())), 100);
  try {
    return { ...(await work()), peak };
  } finally {
    clearInterval(timer);
  }
}

async function timed(work) {
  const began = performance.now();
  return { result: await work(), ms: performance.now() - began };
}

/** A Belfry that has imported the file, and has started again since. */
async function startAnnouncer(count, sink) {
  const file = await writeSubscribers(count, sink);
  const env = { NODE_EXTRA_CA_CERTS: sink.caPath };
  const deployment = await deploy(
    'single',
    { outboundAllow: '127.0.0.1' },
    { ...builds.node, env },
  );
  const [node] = deployment.nodes;
  const site = await Site.create(deployment, node, 'shop');
  const importer = startBelfry([
    'admin',
    '--control-url',
    node.control,
    'app',
    'import',
    'shop',
    file,
  ]);
  const imported = await withPeak(
    () => (importer.ended ? 0 : residentMemoryOf(importer) / 1024),
    () => timed(() => importer.exited),
  );
  if (!/ 0 refused/.test(importer.stdout)) throw new Error(importer.stdout + importer.stderr);
  await deployment.restart();
  return { count, file, imported, deployment, node, site };
}

/** From the API call until the last state is stored. `meanwhile` is called every five seconds. */
function announceWith({ count, node, site }, sink, meanwhile = undefined) {
  async function run() {
    const [began, cpuBefore] = [performance.now(), cpuOf([node.child.pid])];
    sink.count = 0;
    const { result: id, ms: acceptMs } = await timed(() => site.notify({ all: true }, content));
    for (let next = began + 5_000; sink.count < count; await sleep(20)) {
      if (performance.now() - began > 3_600_000) throw new Error('The announcement stands still');
      if (performance.now() < next) continue;
      await meanwhile?.(id);
      next += 5_000;
    }
    await site.counted(id, { sent: count + 1 });
    if (sink.count !== count) throw new Error(`${sink.count} pushes for ${count} subscriptions`);
    const perSecond = count / ((performance.now() - began) / 1000);
    return { perSecond, acceptMs, cpu: (cpuOf([node.child.pid]) - cpuBefore) / count };
  }
  return withPeak(() => residentMemoryOf(node.child) / 1024, run);
}

/** What a developer would write instead. It lives through all rounds, so it is as warm as Belfry. */
async function startLoop({ count, file }, sink) {
  const script = fileURLToPath(new URL('web-push-loop.js', import.meta.url));
  const env = { NODE_EXTRA_CA_CERTS: sink.caPath };
  const child = new Child(process.execPath, [script, file, JSON.stringify(content)], { env });
  await child.printed(/Ready/);
  return () =>
    withPeak(
      () => residentMemoryOf(child) / 1024,
      async () => {
        const [from, cpuBefore] = [child.stdout.length, cpuOf([child.pid])];
        sink.count = 0;
        child.signal('SIGUSR2');
        const { ms } = await timed(() =>
          until(() => child.stdout.includes('Sent', from), 'the loop', 600_000),
        );
        if (sink.count !== count) throw new Error(`The loop sent ${sink.count}: ${child.stderr}`);
        return { perSecond: count / (ms / 1000), cpu: (cpuOf([child.pid]) - cpuBefore) / count };
      },
    );
}

async function withRoundTrip(sink, work) {
  sink.delayMs = roundTripMs;
  return work().finally(() => (sink.delayMs = 0));
}

/** A notification for everybody, beside a loop over the library `web-push`. */
export async function announce() {
  const sink = await Sink.start();
  const small = await startAnnouncer(few, sink);
  const runs = {
    loop: await startLoop(small, sink),
    few: () => announceWith(small, sink),
    far: () => withRoundTrip(sink, () => announceWith(small, sink)),
  };
  await alternate({ loop: runs.loop, few: runs.few }, 1);
  const results = await alternate(runs, 5);
  await small.deployment.stop();

  const large = await startAnnouncer(many, sink);
  const during = [];
  const whole = await announceWith(large, sink, async (id) => {
    const left = new Promise((resolve) => (sink.onSingle = resolve));
    const single = await timed(() => Promise.all([large.site.notify('single'), left]));
    during.push({ singleMs: single.ms, readMs: (await timed(() => large.site.read(id))).ms });
  });
  await large.deployment.stop();

  printTable(
    ['', 'Pushes a second', 'CPU, µs', 'Most memory, MiB', 'Accepted in, ms'],
    [
      [`The loop, to ${number(few)}`, results.loop],
      [`Belfry, to ${number(few)}`, results.few],
      [`The same, at a round trip of ${roundTripMs} ms`, results.far],
      [`Belfry, to ${number(many)}`, [whole]],
    ].map(([name, all]) => [
      name,
      spread(all, (one) => one.perSecond),
      ...['cpu', 'peak', 'acceptMs']
        .map((figure) => median(all, (one) => one[figure]))
        .map((value) => (value ? number(value) : '')),
    ]),
  );
  printTable(
    [`During that, ${during.length} times`, 'ms'],
    [
      ['A notification for one user leaves', spread(during, (one) => one.singleMs)],
      ['Its counts are read', spread(during, (one) => one.readMs)],
    ],
  );
  printTable(
    ['Rows imported', 'Seconds', 'Most memory of the command, MiB'],
    [small, large].map(({ count, imported }) =>
      [count, imported.ms / 1000, imported.peak].map((one) => number(one)),
    ),
  );
  const atFew = (figure) => median(results.few, (one) => one[figure]);
  return {
    targets: [
      [
        'An announcement, × the loop',
        ratio(results.few, results.loop, (one) => one.perSecond),
        '≥',
        2,
      ],
      ['To a million: rate, × that to 20,000', whole.perSecond / atFew('perSecond'), '≥', 0.8],
      ['To a million: memory, × that to 20,000', whole.peak / atFew('peak'), '≤', 1.25],
      [
        'The slowest notification for one user, s',
        Math.max(...during.map((one) => one.singleMs)) / 1000,
        '≤',
        1,
      ],
      [
        `Pushes a second at ${roundTripMs} ms`,
        Math.round(median(results.far, (one) => one.perSecond)),
        '≥',
        2_000,
      ],
    ],
  };
}
