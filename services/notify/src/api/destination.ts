import type { Guard } from '@belfry/outbound';
import { Problem } from '@belfry/protocol';
import type * as z from 'zod';
import { limits } from '../limits.ts';
import { FieldProblem, textAs } from './fields.ts';

/** A URL that Belfry is to post to. This Belfry's own may be http:, so the guard judges that. */
export function destinationUrl(whose: string): z.ZodType<URL, string> {
  const form = `${whose} https: URL, of at most ${limits.url} characters and with no password`;
  return textAs(form, (text) => {
    const url = URL.parse(text);
    if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password) return undefined;
    url.hash = '';
    return url.href.length <= limits.url ? url : undefined;
  });
}

/** Refuses a URL that `--outbound-allow` keeps Belfry from sending to. */
export function checkDestination(guard: Guard, url: URL, field: string): void {
  try {
    guard.check(url, '');
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    throw new FieldProblem(field, error.message.trim(), error.code);
  }
}
