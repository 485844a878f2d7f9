import { Notify } from '@belfry/client';
import { adminJson } from '../support/belfry/admin.ts';
import { until } from '../support/wait.ts';

/** An app at a Belfry whose public URL is `url`, with what its server and its operator can do. */
export async function createApp(node, url, name, ...flags) {
  const created = await adminJson(node, 'app', 'create', name, ...flags);
  const notify = new Notify({ url, apiKey: created.apiKey });
  return {
    ...created,
    url,
    notify,
    token: async (user) => (await notify.createToken(user)).token,
    link: async (user, ...more) => (await adminJson(node, 'app', 'link', name, user, ...more)).url,
    async subscriptionsOf(user) {
      const found = await notify.getUser(user).catch((error) => {
        if (error.status !== 404) throw error;
      });
      return found?.subscriptions ?? [];
    },
    reaches: (id, state) =>
      until(async () => (await notify.getNotification(id)).counts[state] > 0, state, 60_000),
  };
}
