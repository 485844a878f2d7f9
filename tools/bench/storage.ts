import { startBelfry } from './contestants.ts';
import { alternate, crowdOn, measure, median, number, printTable, spread } from './measure.ts';
import { residentMemoryOf } from './processes.ts';

/** A million messages, ten for each of 100,000 agents that are away. */
async function fill({ deployment }) {
  await deployment.sql(`
    with sets as (
      insert into belfry.sets (id) select gen_random_uuid() from generate_series(1, 100000) returning id
    ), subscriptions as (
      insert into belfry.subscriptions (id, set_id, last_seq, simplepush, push_token, vapid_key, channel)
      select gen_random_uuid(), id, 10, false, md5(id::text), left(repeat(md5(id::text), 3), 87), id
      from sets returning id
    )
    insert into belfry.messages (subscription_id, seq, secret, accepted_at, expires_at, urgency, headers, body)
    select id, seq, gen_random_uuid(), now(), now() + interval '1 day' * (1 + random()), 2,
      '{"encoding":"aes128gcm"}', convert_to(repeat(md5(id::text), 8), 'UTF8')
    from generate_series(1, 10) seq, subscriptions order by seq`);
  // As they would be by now, had they come one by one.
  await deployment.sql('vacuum analyze');
  await deployment.sql('checkpoint');
}

/** In MiB, with its indexes. */
async function tableSize({ deployment }, table = 'messages') {
  const [{ n }] = await deployment.sql('select pg_total_relation_size($1) as n', [
    `belfry.${table}`,
  ]);
  return Number(n) / 2 ** 20;
}

/** Throughput with 1,000,000 messages stored for agents that are offline. */
export async function stored() {
  const [empty, full] = [await startBelfry('single'), await startBelfry('single')];
  await fill(full);
  const size = await tableSize(full);
  const agents = (await tableSize(full, 'sets')) + (await tableSize(full, 'subscriptions'));
  const crowds = [await crowdOn(empty), await crowdOn(full)];
  const runs = {
    None: () => measure(empty, crowds[0]),
    '1,000,000': () => measure(full, crowds[1]),
  };
  for (const run of Object.values(runs)) await run();
  const results = await alternate(runs, 5);
  printTable(
    ['Messages stored', 'Messages a second'],
    Object.entries(results).map(([name, all]) => [name, spread(all, (one) => one.perSecond)]),
  );
  console.log(
    `The million take ${number(size)} MiB, and their 100,000 agents ${number(agents)} MiB.\n`,
  );

  for (const crowd of crowds) crowd.drop();
  await Promise.all([empty.stop(), full.stop()]);
  const [without, withMany] = Object.values(results).map((all) =>
    median(all, (one) => one.perSecond),
  );
  return {
    targets: [
      ['Throughput with 1,000,000 stored, × the standard load', withMany / without, '≥', 0.8],
    ],
  };
}

/** Ten minutes of the standard load. */
export async function steady() {
  const belfry = await startBelfry('single');
  const crowd = await crowdOn(belfry);
  const minutes = [];
  for (let minute = 1; minute <= 10; minute++) {
    console.error(`Minute ${minute} of 10`);
    const { perSecond } = await measure(belfry, crowd, { seconds: 60, warmUpSeconds: 0 });
    minutes.push({
      perSecond,
      memory: residentMemoryOf(belfry.child) / 1024,
      table: await tableSize(belfry),
    });
  }
  const figures = { perSecond: 'Messages a second', memory: 'Belfry, MiB', table: 'Table, MiB' };
  printTable(
    ['Minute', ...minutes.map((_, index) => index + 1)],
    Object.entries(figures).map(([figure, name]) => [
      name,
      ...minutes.map((one) => number(one[figure])),
    ]),
  );

  crowd.drop();
  await belfry.stop();
  const drift = (figure) =>
    median(minutes.slice(7), (one) => one[figure]) /
    median(minutes.slice(2, 5), (one) => one[figure]);
  return {
    targets: [
      ['Steady load, minutes 8 to 10 × minutes 3 to 5: throughput', drift('perSecond'), '≥', 0.9],
      ['The same: memory', drift('memory'), '≤', 1.1],
      ['The same: table size', drift('table'), '≤', 1.1],
    ],
  };
}
