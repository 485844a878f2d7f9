import type { RateLimit } from '@belfry/cluster';
import { Problem } from '@belfry/protocol';
import { operation, type Operation } from '../api/operation.ts';
import { derivedId } from '../apps/app.ts';
import type { Sending } from '../sending.ts';

const test = { title: 'It works', ttl: 60, urgency: 'high' } as const;

/** The test button of a link's page. Its text is fixed, so a link can send nothing of its own. */
export function testOperation(sending: Sending, rate: RateLimit): Operation {
  return operation({
    method: 'POST',
    path: '/browser/test',
    access: 'token',
    // The page is Belfry's own.
    forPages: false,
    async handle({ caller: { app, token }, step }) {
      if (token.kind !== 'link') {
        throw new Problem('token_refused', "Only a link's token can send the test.");
      }
      const retryAfterSeconds = rate.take(derivedId(app, 'test', token.user));
      if (retryAfterSeconds > 0) {
        const detail = 'That was too many tests. Wait a few seconds.';
        throw new Problem('rate_limited', detail, { retryAfterSeconds });
      }
      const body = `Notifications from ${app.name} will look like this.`;
      await sending.send(app, { to: { users: [token.user] }, ...test, body }, undefined, step);
      return { status: 202, body: {} };
    },
  });
}
