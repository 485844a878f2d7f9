// Belfry from its source, for Bun, with layers that can be taken away while it runs. Without them it
// keeps none of its guarantees. The file that LAYERS_OFF names lists those to go without.
import { readFileSync, watch } from 'node:fs';
import { main } from '../../packages/cli/src/index.ts';
import { PushRate } from '../../packages/delivery/src/accept/push-rate.ts';
import { LiveMailbox } from '../../packages/delivery/src/deliver/live-mailbox.ts';
import { Mailboxes } from '../../packages/delivery/src/deliver/mailboxes.ts';
import { Journal } from '../../packages/delivery/src/devices/journal.ts';
import { Admission } from '../../packages/delivery/src/shares/admission.ts';
import { Holders } from '../../packages/delivery/src/shares/holders.ts';
import { Fairness } from '../../packages/listener/src/fairness/fairness.ts';
import { VapidVerifier } from '../../packages/protocol/src/index.ts';
import { MeterTimings } from '../../packages/server/src/measuring/timings.ts';
import { Cleanup } from '../../packages/store/src/connection/cleanup.ts';

let off = {};
watch(process.env.LAYERS_OFF, () => {
  const names = readFileSync(process.env.LAYERS_OFF, 'utf8').split('\n');
  off = Object.fromEntries(names.map((name) => [name, true]));
});

/** While `layer` is off, each of `shortcuts` runs in the place of the method or getter of its name. */
function bypass(layer, { prototype }, shortcuts) {
  for (const [name, shortcut] of Object.entries(shortcuts)) {
    const { get, value } = Object.getOwnPropertyDescriptor(prototype, name);
    function either(a, b, c, d) {
      return (off[layer] ? shortcut : (get ?? value)).call(this, a, b, c, d);
    }
    Object.defineProperty(prototype, name, get ? { get: either } : { value: either });
  }
}

const nothing = () => undefined;

bypass('Admission', Admission, { within: (_holder, _cost, write) => write() });
bypass('Admission', Holders, { countPush: nothing });
bypass('Shares of the node', Fairness, { request: (_request, _from, dispatch) => dispatch(false) });
bypass('Rate limits', PushRate, { take: () => '' });
bypass('Journal', Journal, { accepted: nothing, delivered: nothing, answered: nothing });
bypass('Metrics', MeterTimings, { accepted: nothing, delivered: nothing, batched: nothing });
bypass('VAPID cache', VapidVerifier, { signerOf: () => process.env.VAPID_KEY });
bypass('The short way to accept', Cleanup, { held: () => true });

const { openMessages } = Mailboxes.prototype;
Mailboxes.prototype.openMessages = function (scope, outlet, options) {
  return Object.assign(openMessages.call(this, scope, outlet, options), { outlet });
};
bypass('Mailbox', Mailboxes, { settleMessage: nothing });
bypass('Mailbox', LiveMailbox, {
  hear({ kind, item }) {
    if (kind !== 'message') return;
    // Or the mailbox would look for this message in the database when it is back.
    this.start([{ subscriptionId: item.subscriptionId, oldest: null, newest: item.seq }]);
    this.outlet.send([item]);
  },
});

await main(process.argv.slice(2));
