import { answerOptions, type Exchange } from '@belfry/listener';
import { Problem } from '@belfry/protocol';
import type { Operation } from './operation.ts';

/** Whether a page of any origin may ask it, and read the answer. */
export function isForPages({ access, forPages }: Operation): boolean {
  return forPages ?? (access === 'token' || access === 'key or token');
}

/** A browser sends one of these with each request of a page, and a server's `fetch` neither. */
export function isFromPage(exchange: Exchange): boolean {
  return (exchange.header('origin') ?? exchange.header('sec-fetch-site')) !== undefined;
}

/** A preflight is refused where a page has no business, so that the key never leaves the browser. */
export function answerOptionsOf(exchange: Exchange, offered: Operation[], allow: string): void {
  if (exchange.crossOrigin) return answerOptions(exchange, allow);
  if (isFromPage(exchange) && offered.some(({ access }) => access === 'key')) throw keyInPage();
  exchange.respond(204, { allow });
}

export function keyInPage(): Problem {
  return new Problem(
    'api_key_in_page',
    "An API key does not work from a page, where any visitor could read it. Keep it on your server, and give the page a user's token.",
  );
}
