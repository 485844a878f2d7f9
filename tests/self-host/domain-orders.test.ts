// Orders that fail, in this process: none of them needs a database.
import { once } from 'node:events';
import * as fs from 'node:fs';
import { createServer } from 'node:http';
import { globalAgent } from 'node:https';
import { join } from 'node:path';
import * as tls from 'node:tls';
import { pino } from 'pino';
import { AcmeCertificates } from '../../packages/certificates/src/acme/certificates.ts';
import { AcmeFolder } from '../../packages/certificates/src/acme/folder.ts';
import { OrderFailure, Schedule } from '../../packages/certificates/src/acme/schedule.ts';
import { Tasks } from '../../packages/tasks/src/index.ts';
import { alpnOptions } from '../../packages/certificates/src/alpn.ts';
import { Pebble } from '../support/servers/pebble.ts';
import { freePort, onRelease, scratchFolder } from '../support/scratch.ts';
import { until } from '../support/wait.ts';

const domain = 'push.example.org';
const minute = 60_000;
let opened;
afterEach(() => opened?.close());

async function open(directory, { dataDir = scratchFolder(), ...options } = {}) {
  const errors = [];
  const log = pino({ level: 'error' }, { write: (line) => errors.push(JSON.parse(line).reason) });
  const port = { use() {}, useChallenge() {} };
  const all = { domain, directory, dataDir, ...port, ...options };
  opened = await AcmeCertificates.open(all, { log, tasks: new Tasks(log) });
  return { certificates: opened, errors };
}

/** A CA that answers every request in one way. */
async function fakeCa(answer) {
  const ca = { requests: 0 };
  const server = createServer((_, response) => (ca.requests++, answer(response)));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onRelease(() => server.close().closeAllConnections());
  return Object.assign(ca, { directory: `http://127.0.0.1:${server.address().port}/` });
}

describe('with Pebble', () => {
  let pebble, port;
  beforeAll(async () => {
    pebble = await Pebble.prepare((port = await freePort()));
    await pebble.start();
  });
  beforeEach(() => (globalAgent.options.ca = fs.readFileSync(pebble.env.NODE_EXTRA_CA_CERTS)));

  /** Answers challenges as the public port does, here with TLS 1.2 alone. */
  async function challengedPort() {
    let challenge;
    const alpn = alpnOptions(true, () => challenge);
    const server = tls.createServer(alpn, (socket) => socket.destroySoon());
    await once(server.listen(port, '127.0.0.1'), 'listening');
    return {
      use: (options) => server.setSecureContext({ ...options, maxVersion: 'TLSv1.2' }),
      useChallenge: (next) => (challenge = next),
      close: () => once(server.close(), 'close'),
    };
  }

  test('a challenge that does not arrive is explained, and repeated only on request', async () => {
    const { certificates, errors } = await open(pebble.directory);
    await certificates.renewIfDue();
    await certificates.renewIfDue();
    expect(errors).toEqual([expect.stringMatching(/could not validate the name: .*port 443/)]);
    expect(pebble.orders).toBe(1);
    certificates.reload();
    await certificates.renewIfDue();
    expect([pebble.orders, errors.slice(1)]).toEqual([2, []]);
  });

  test('a certificate that cannot be stored is served, and stored later with no new order', async () => {
    const [dataDir, answering, before] = [scratchFolder(), await challengedPort(), pebble.orders];
    const { certificates, errors } = await open(pebble.directory, { dataDir, ...answering });
    const { certificatePath } = new AcmeFolder(dataDir, pebble.directory, domain);
    fs.mkdirSync(certificatePath, { recursive: true });
    await certificates.renewIfDue();
    await answering.close();
    expect(errors).toEqual([expect.stringContaining(`Cannot write ${certificatePath}`)]);
    const { serialNumber } = certificates.current;

    fs.rmdirSync(certificatePath);
    await certificates.renewIfDue();
    await certificates.close();
    expect(pebble.orders).toBe(before + 1);
    expect(fs.readdirSync(join(certificatePath, '..'))).toHaveLength(2);
    const again = await open(pebble.directory, { dataDir });
    expect(again.certificates.current.serialNumber).toBe(serialNumber);
    await again.certificates.close();
    const other = await open(`${pebble.directory}-other`, { dataDir });
    expect(other.certificates.current).toBeUndefined();
  });

  test('a request that fails once, or whose answer is lost, does not cost the order', async () => {
    const seen = new Set();
    const directory = await pebble.behind(async ({ url }, pass) => {
      const [, kind] = url.split('/');
      const fails = /^(authZ|chalZ|my-order|finalize-order|certZ)$/.test(kind) && !seen.has(kind);
      if (fails) seen.add(kind);
      const answer = await pass();
      return fails ? { status: 503 } : answer;
    });
    const [answering, before] = [await challengedPort(), pebble.orders];
    const { certificates, errors } = await open(directory, answering);
    await certificates.renewIfDue();
    await answering.close();
    expect([errors, seen.size, pebble.orders]).toEqual([[], 5, before + 1]);
    expect(certificates.current.checkHost(domain)).toBe(domain);
  });

  // This Pebble has no renewal information, so the proxy gives it.
  test('a certificate is renewed when the CA asks for that, and names the one it replaces', async () => {
    const [asked, replaced] = [[], []];
    let days = [40, 41];
    const directory = await pebble.behind(async ({ url, payload }, pass) => {
      const json = (status, value) => ({ status, body: JSON.stringify(value) });
      if (url === '/dir') {
        const renewalInfo = new URL('/ari', directory);
        return json(200, { ...JSON.parse((await pass()).body), renewalInfo });
      }
      if (url.startsWith('/ari/')) {
        asked.push(url.slice('/ari/'.length));
        const [start, end] = days.map((count) => new Date(Date.now() + count * 1_440 * minute));
        return json(200, { suggestedWindow: { start, end } });
      }
      if (!payload.includes('replaces')) return pass();
      replaced.push(JSON.parse(payload).replaces);
      return json(409, { type: 'urn:ietf:params:acme:error:alreadyReplaced' });
    });
    const [dataDir, answering, before] = [scratchFolder(), await challengedPort(), pebble.orders];
    const first = (await open(directory, { dataDir, ...answering })).certificates;
    await first.renewIfDue();
    await first.renewIfDue();
    await first.close();
    expect([asked.length, pebble.orders]).toEqual([1, before + 1]);
    const serial = Buffer.from(asked[0].split('.')[1], 'base64url').toString('hex');
    expect(BigInt(`0x${serial}`)).toBe(BigInt(`0x${first.current.serialNumber}`));

    days = [-2, -1];
    const { certificates, errors } = await open(directory, { dataDir, ...answering });
    // The CA asks the same of the new one, which must not start a loop.
    for (let look = 0; look < 3; look++) await certificates.renewIfDue();
    await answering.close();
    expect([errors, replaced, pebble.orders]).toEqual([[], [asked[0]], before + 2]);
  });

  test('a CA that wants an external account gets it, or the remedy is named', async () => {
    const binding = { kid: 'shop', hmacKey: Buffer.alloc(32, 0xfb).toString('base64url') };
    const strict = await Pebble.prepare(port);
    const externalAccountMACKeys = { [binding.kid]: binding.hmacKey };
    await strict.start(undefined, { externalAccountBindingRequired: true, externalAccountMACKeys });
    globalAgent.options.ca = fs.readFileSync(strict.env.NODE_EXTRA_CA_CERTS);
    const answering = await challengedPort();
    const without = await open(strict.directory, answering);
    await without.certificates.renewIfDue();
    await without.certificates.close();
    const { certificates, errors } = await open(strict.directory, { ...answering, binding });
    await certificates.renewIfDue();
    await answering.close();
    expect([without.errors, errors]).toEqual([[expect.stringContaining('--acme-eab')], []]);
    expect(certificates.current.checkHost(domain)).toBe(domain);
  });

  test('a CA that is not trusted gets the remedy for that', async () => {
    delete globalAgent.options.ca;
    const { certificates, errors } = await open(pebble.directory);
    await certificates.renewIfDue();
    expect(errors).toEqual([expect.stringContaining('NODE_EXTRA_CA_CERTS')]);
  });
});

test.each(['3600', new Date(Date.now() + 60 * minute).toUTCString()])(
  'a rate limit with Retry-After is asked once, even on a reload (%#)',
  async (retryAfter) => {
    const problem = { type: 'urn:ietf:params:acme:error:rateLimited', detail: 'too\u001b many' };
    const ca = await fakeCa((response) =>
      response.writeHead(429, { 'retry-after': retryAfter }).end(JSON.stringify(problem)),
    );
    const { certificates, errors } = await open(ca.directory);
    await certificates.renewIfDue();
    certificates.reload();
    await certificates.renewIfDue();
    expect(errors).toEqual([
      expect.stringMatching(/^The CA answers 429: too +many\. Belfry waits/),
    ]);
    expect(ca.requests).toBe(1);
  },
);

test.each([
  [200, '<html>', /not that of an ACME CA.*--acme-directory/],
  [200, '{}', /not that of an ACME CA.*--acme-directory/],
  [404, 'null', /answers 404.*--acme-directory/],
  [503, '', /answers 503.*status of the CA/],
])('a directory that answers %i %j is one line', async (status, body, reason) => {
  const ca = await fakeCa((response) => response.writeHead(status).end(body));
  const { certificates, errors } = await open(ca.directory);
  await certificates.renewIfDue();
  expect(errors).toEqual([expect.stringMatching(reason)]);
});

test('a silent CA does not hold up a stop', async () => {
  const ca = await fakeCa(() => {});
  const { certificates, errors } = await open(ca.directory);
  void certificates.renewIfDue();
  await until(() => ca.requests === 1);
  await certificates.close();
  expect(errors).toEqual([]);
});

test('a damaged account key is named, and the CA is left alone', async () => {
  const [dataDir, ca] = [scratchFolder(), await fakeCa(() => {})];
  const folder = new AcmeFolder(dataDir, ca.directory, domain);
  folder.accountKey();
  fs.writeFileSync(join(folder.certificatePath, '../account.key'), '');
  const { certificates, errors } = await open(ca.directory, { dataDir });
  await certificates.renewIfDue();
  expect([errors, ca.requests]).toEqual([[expect.stringMatching(/account\.key .*Delete it/)], 0]);
});

describe('the schedule', () => {
  const pausesAfter = (error, count) => {
    const schedule = new Schedule();
    return Array.from({ length: count }, () => (schedule.failed(error, 0), schedule.dueAt));
  };
  const dates = (from, to) => ({
    validFrom: new Date(from).toUTCString(),
    validTo: new Date(to).toUTCString(),
  });

  test('failures that a CA counts are four in the first hour, and then one', () => {
    const pauses = pausesAfter(new OrderFailure('', { counted: true }), 6);
    expect(pauses.map((ms) => ms / minute)).toEqual([2, 8, 20, 40, 60, 60]);
  });

  test('a CA that is down is tried soon, and then every quarter of an hour', () => {
    const pauses = pausesAfter(new OrderFailure(''), 2_000);
    expect([...pauses.slice(0, 3), pauses.at(-1)]).toEqual([1_000, 2_000, 4_000, 15 * minute]);
  });

  test('renewal is at two thirds, and never at once', () => {
    const schedule = new Schedule();
    schedule.issued(dates(0, 90 * minute), minute);
    schedule.hurry();
    expect(schedule.dueAt).toBe(60 * minute);
    schedule.issued(dates(0, 90 * minute), 70 * minute);
    expect(schedule.dueAt).toBe(80 * minute);
  });
});
