import { Lookups } from '../src/http/lookups.ts';

const found = (...addresses) => addresses.map((address) => ({ address, family: 4 }));

test('a socket gets only the public addresses of a name, or a refusal', async () => {
  const answers = { mixed: found('10.0.0.1', '8.8.8.8'), inside: found('127.0.0.1') };
  const { publicOnly } = new Lookups(1_000, async (host) => answers[host]);
  const ask = (host) =>
    new Promise((resolve) =>
      publicOnly(host, { all: true }, (error, all) => resolve(error ?? all)),
    );
  expect(await ask('mixed')).toEqual(found('8.8.8.8'));
  expect(await ask('inside')).toMatchObject({ code: 'destination_refused' });
});

test('new names that never resolve take one thread, and leave the other to known names', async () => {
  const asked = [];
  const lookups = new Lookups(60_000, (host) => {
    asked.push(host);
    return host === 'known' ? Promise.resolve(found('8.8.8.8')) : new Promise(() => undefined);
  });
  await lookups.addressesOf('known');
  for (const host of ['silent-1', 'silent-2', 'silent-1']) void lookups.addressesOf(host);
  await new Promise(setImmediate);
  expect(await lookups.addressesOf('known')).toEqual(found('8.8.8.8'));
  expect(asked).toEqual(['known', 'silent-1', 'known']);
});
