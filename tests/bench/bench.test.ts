import { belfry } from '../support/belfry/command.ts';
import { totalsOf } from '../support/belfry/control.ts';
import { deploy } from '../support/belfry/deployment.ts';
import { freePort } from '../support/scratch.ts';

let deployment;
beforeAll(async () => {
  deployment = await deploy('single', { subscribeToken: 'a+b' });
});
afterAll(() => deployment?.stop());

const bench = (...flags) =>
  belfry([
    ...['bench', '--url', deployment.nodes[0].origin, '--data-dir', deployment.dataDir],
    ...['--receivers', '20', '--in-flight', '4', '--seconds', '1', '--warm-up', '0', ...flags],
  ]);

test.each(['websocket', 'push'])(
  'over %s it counts what the service delivered, and leaves nothing',
  async (protocol) => {
    const before = await totalsOf(deployment.nodes[0]);
    const { code, stdout, stderr } = await bench(
      '--protocol',
      protocol,
      '--rate',
      '200',
      '--json',
      '--subscribe-token',
      'a+b',
    );
    const after = await totalsOf(deployment.nodes[0]);
    const report = JSON.parse(stdout);

    expect({ code, ...report }).toMatchObject({ code: 0, refused: {}, missing: 0 });
    expect(stderr).toMatch(/1 of 1 s: \d+ delivered/);
    expect(report.delivered).toBeGreaterThan(0);
    expect(report.delivered).toBeLessThanOrEqual(after.delivered - before.delivered);
    expect(after.acknowledged).toBeGreaterThan(before.acknowledged);
    expect(await deployment.sql('select from belfry.subscriptions')).toEqual([]);
  },
);

test('refusals are reported in its table, and are not counted as messages', async () => {
  const { code, stdout } = await bench(
    '--body-bytes',
    '9000',
    '--rate',
    '20',
    '--subscribe-token',
    'a+b',
  );
  expect(stdout).toMatch(/^Delivered +0 in [^]*^Refused +\d+ with 413$/m);
  expect(code).toBe(1);
});

test('a service that refuses it, or is not there, gives one line', async () => {
  expect((await bench()).stderr).toMatch(/\nbelfry: Cannot load .*subscribe token.*\n$/);
  const url = `https://127.0.0.1:${await freePort()}`;
  expect((await bench('--url', url)).stderr).toMatch(/\nbelfry: Cannot load .*ECONNREFUSED.*\n$/);
});
