// Faults of PostgreSQL. Those with no kind excuse nothing. faults.ts says what the steps are.
import pg from 'pg';
import { onRelease } from '../../tests/support/scratch.ts';
import { holdRepair, releaseRepair } from '../../tests/support/database/held-repair.ts';
import { until } from '../../tests/support/wait.ts';

/** A node gives a commit up after 7 s. What it abandons would pile up from then on. */
const pilesUpAfterMs = 8_000;

const roundOf = async ({ primary }) =>
  Number((await primary.sql('select round from belfry.repair'))[0].round);

export const postgresFaults = {
  'a publication of all tables': {
    kinds: [],
    inDatabase: true,
    begin: ({ rig }) => rig.primary.sql('create publication everything for all tables'),
    async during(scene) {
      const { rig } = scene;
      const removals = async () =>
        (await rig.primary.sql('select id from belfry.removals')).map(({ id }) => id);
      // A round of repair deletes the removals that it has signalled, and needs NATS for that.
      await scene.without('nats', 'node');
      scene.mark();
      const [id] = await until(async () => removals().then((ids) => ids.length > 0 && ids));
      const first = await roundOf(rig);
      const goesOn = async () =>
        (await roundOf(rig)) > first + 1 && !(await removals()).includes(id);
      await Promise.all([scene.inTime('two rounds of repair', goesOn), scene.lasted()]);
    },
    end: ({ rig }) => rig.primary.sql('drop publication everything'),
  },

  // All messages of the load share a few receipt subscriptions.
  'a long transaction': {
    kinds: [],
    inDatabase: true,
    async begin(scene) {
      const client = (scene.client = new pg.Client(scene.rig.primary.url));
      // If its session is lost, the commit says so.
      client.on('error', () => undefined);
      onRelease(() => client.end());
      await client.connect();
      await client.query('begin isolation level repeatable read; select pg_current_xact_id()');
    },
    during: (scene) => Promise.all([scene.load.accepted(scene.messages), scene.lasted()]),
    end: ({ client }) => client.query('commit').then(() => client.end()),
  },

  'repair stopped while a node is cut from NATS': {
    kinds: ['nats'],
    inDatabase: true,
    async begin({ rig }) {
      await rig.primary.sql(holdRepair);
      rig.relays.ingress.cut();
    },
    async during({ rig, load, ledger }) {
      const sent = await load.probe({ ttl: 3_600 }, { node: rig.ingress[1] });
      const isOverdue = ({ committedBy, agent }) =>
        ledger.timeline.countedMs(committedBy, performance.now(), [agent]) > 11_000;
      const isDecided = (one) =>
        one.fate !== 'accepted' || one.deliveries.length > 0 || isOverdue(one);
      await until(() => sent.every(isDecided), 'messages that nobody signals');
    },
    end({ rig }) {
      rig.relays.ingress.heal();
      return rig.primary.sql(releaseRepair);
    },
  },

  'the synchronous standby away': {
    kinds: ['postgres'],
    inDatabase: true,
    begin: ({ rig }) => rig.standby.stop(),
    async during(scene) {
      const { ledger } = scene;
      const from = performance.now();
      await scene.shown('postgres', /synchronous standby/);
      await scene.lasted(2 * pilesUpAfterMs + scene.outageMs);
      for (const { number, ttl, sentAt, fate } of ledger.messages.values()) {
        if (sentAt < from || ttl === 0 || fate !== 'accepted') continue;
        ledger.complain(`${number} was accepted with no standby`);
      }
    },
    async end({ rig }) {
      await rig.standby.start();
      const synchronous = "select from pg_stat_replication where sync_state = 'sync'";
      await until(async () => (await rig.primary.sql(synchronous)).length > 0, 'the standby');
    },
  },

  'PostgreSQL killed, and restarted': {
    kinds: ['postgres'],
    inDatabase: true,
    begin: ({ rig }) => rig.primary.kill(),
    during: (scene) => Promise.all([scene.shown('postgres', /"reason":"./), scene.lasted()]),
    end: ({ rig }) => rig.primary.start(),
  },

  'PostgreSQL killed, and its standby promoted': {
    kinds: ['postgres'],
    inDatabase: true,
    // It leaves no standby.
    isLast: true,
    begin: ({ rig }) => rig.primary.kill(),
    async during({ rig }) {
      await rig.standby.sql('select pg_promote()');
      rig.primary = rig.standby;
    },
  },
};
