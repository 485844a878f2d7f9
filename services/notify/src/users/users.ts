import type { Database } from '@belfry/store';
import type { NotifyContext } from '../context.ts';
import { rowBytes, withRoom } from '../room.ts';
import { removeEventsOfUser } from '../webhooks/removal.ts';

interface User {
  tags: string[];
  subscriptions: { id: string; destination: string; createdAt: number }[];
}

const read = {
  name: 'notify-read-user',
  flushless: true,
  text: `
    select
      to_json(array(
        select tag from (
          select tag from belfry.notify_tags where app_id = $1 and user_id = $2 offset 0
        ) own order by tag
      )) as tags,
      to_json(array(
        select json_build_object(
          'id', belfry.hex(id), 'destination', destination,
          'createdAt', floor(date_part('epoch', created_at) * 1000)
        )
        from belfry.notify_subscriptions where app_id = $1 and user_id = $2 order by created_at, id
      )) as subscriptions`,
};

const tag = { name: 'notify-set-tags', text: 'select belfry.notify_set_tags($1, $2, $3)' };

const erase = {
  name: 'notify-erase-user',
  text: 'select belfry.notify_erase_user($1, $2, 2000) as done',
};

/** Nothing if the user has neither a subscription nor a tag. */
export async function readUser(
  database: Database,
  appId: number,
  id: string,
): Promise<User | undefined> {
  const user = await database.queryRow<User>(read, [appId, id]);
  return user.tags.length + user.subscriptions.length > 0 ? user : undefined;
}

export async function setTags(
  context: NotifyContext,
  appId: number,
  user: string,
  tags: string[],
): Promise<void> {
  const bytes = tags.reduce((sum, one) => sum + rowBytes.tag(user, one), 0);
  await withRoom(context, appId, bytes, () => context.database.query(tag, [appId, user, tags]));
}

/** Resolves when nothing about the user remains. If it is interrupted, another call goes on. */
export async function eraseUser(database: Database, appId: number, user: string): Promise<void> {
  for (let done = false; !done;) {
    ({ done } = await database.queryRow<{ done: boolean }>(erase, [appId, user]));
  }
  await removeEventsOfUser(database, appId, user);
}
