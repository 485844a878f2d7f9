import { Problem } from '@belfry/protocol';
import * as z from 'zod';
import { formatTime, time } from '../api/fields.ts';
import { operation, type Operation } from '../api/operation.ts';
import type { NotifyContext } from '../context.ts';
import { limits } from '../limits.ts';
import { pushSubscription, subscriptionPath, tagList, userPath } from './schemas.ts';
import { addSubscription, removeSubscription } from './subscriptions.ts';
import { formatUserToken } from './tokens.ts';
import { eraseUser, readUser, setTags } from './users.ts';

const added = z.object({ id: z.string() });

const user = z.object({
  tags: z.array(z.string()),
  subscriptions: z.array(
    z.object({
      id: z.string(),
      service: z.string().describe("The endpoint's host"),
      createdAt: time,
    }),
  ),
});

export function userOperations(context: NotifyContext): Operation[] {
  const { database } = context;
  return [
    operation({
      method: 'POST',
      path: '/users/{user}/subscriptions',
      access: 'key or token',
      described: {
        id: 'addSubscription',
        summary: 'Give a user a subscription. An endpoint belongs to the user who gave it last.',
        answers: {
          200: { description: 'The endpoint was known', schema: added },
          201: { description: 'The endpoint is new', schema: added },
        },
      },
      params: userPath,
      body: pushSubscription,
      async handle({ caller, params, body }) {
        const { id, known } = await addSubscription(context, caller.app, { ...body, ...params });
        return { status: known ? 200 : 201, body: { id } };
      },
    }),
    operation({
      method: 'DELETE',
      path: '/users/{user}/subscriptions/{id}',
      access: 'key or token',
      described: {
        id: 'removeSubscription',
        summary: 'Remove a subscription, and cancel what waits for it',
        answers: { 204: { description: 'The user does not have it any more' } },
      },
      params: subscriptionPath,
      async handle({ caller, params }) {
        await removeSubscription(database, caller.app.id, params.user, params.id);
        return { status: 204 };
      },
    }),
    operation({
      method: 'PUT',
      path: '/users/{user}/tags',
      access: 'key',
      described: {
        id: 'setTags',
        summary: "Replace a user's tags",
        answers: { 204: { description: 'The user has these tags, and no others' } },
      },
      params: userPath,
      body: tagList,
      async handle({ caller, params, body }) {
        await setTags(context, caller.app.id, params.user, body.tags);
        return { status: 204 };
      },
    }),
    operation({
      method: 'GET',
      path: '/users/{user}',
      access: 'key',
      described: {
        id: 'getUser',
        summary: "Read a user's tags and subscriptions",
        answers: { 200: { description: 'The user', schema: user } },
      },
      params: userPath,
      async handle({ caller, params }) {
        const found = await readUser(database, caller.app.id, params.user);
        if (!found)
          throw new Problem('user_not_found', 'This user has no subscription and no tag.');
        const subscriptions = found.subscriptions.map(({ id, destination, createdAt }) => ({
          id,
          service: new URL(destination).host,
          createdAt: formatTime(createdAt),
        }));
        return { status: 200, body: { tags: found.tags, subscriptions } };
      },
    }),
    operation({
      method: 'DELETE',
      path: '/users/{user}',
      access: 'key',
      described: {
        id: 'removeUser',
        summary: 'Remove a user, from the history too',
        answers: { 204: { description: 'Nothing about the user remains' } },
      },
      params: userPath,
      async handle({ caller, params }) {
        await eraseUser(database, caller.app.id, params.user);
        return { status: 204 };
      },
    }),
    operation({
      method: 'POST',
      path: '/users/{user}/token',
      access: 'key',
      described: {
        id: 'createUserToken',
        summary: "Make a token with which a page may add and remove this user's subscriptions",
        answers: {
          201: {
            description: 'It lasts an hour',
            schema: z.object({ token: z.string(), expiresAt: time }),
          },
        },
      },
      params: userPath,
      handle({ caller: { app }, params }) {
        const expiresAt =
          (Math.floor(database.watch.clock.now() / 1000) + limits.userTokenSeconds) * 1000;
        const token = formatUserToken({ app, ...params, kind: 'page', expiresAt });
        return { status: 201, body: { token, expiresAt: formatTime(expiresAt) } };
      },
    }),
  ];
}
