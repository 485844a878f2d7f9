import { PushError } from '@belfry/client';
import type { Answer } from '@belfry/client/internal';
import { fieldValue, parseJsonObject } from '@belfry/protocol';
import { Fault } from './finding.ts';

export const readLogs = 'Read the logs of Belfry and of any proxy.';
export const passAllPaths =
  'Have the proxy pass every path and method to Belfry (nginx: one "location" with "proxy_pass").';

/** The error that Belfry itself answered with, if it did. */
export function problemOf({ body }: Answer): { code: string; detail: string } | undefined {
  const { type, code, detail } = parseJsonObject(body.toString()) ?? {};
  if (typeof code !== 'string' || type !== `urn:belfry:error:${code}`) return undefined;
  return { code, detail: typeof detail === 'string' ? detail : '' };
}

/** Who answered what, as a sentence. It has the origin alone, since a path may be a capability. */
export function told(answer: Answer): string {
  const { url, status, headers } = answer;
  const problem = problemOf(answer);
  if (problem) return `${url.origin} answered ${status} (${problem.code}): ${problem.detail}`;
  const server = fieldValue(headers, 'server');
  return `${url.origin}${server ? ` (${server})` : ''} answered ${status}.`;
}

export function remedyForCode(code: string): string {
  return `Look up ${code} in docs/reference/errors.md, and read Belfry's log.`;
}

/** An answer that was not the one hoped for. `otherwise` is for one with no usual cause. */
export function refusal(answer: Answer, otherwise = passAllPaths): Fault {
  return new Fault(told(answer), usualRemedy(answer) ?? otherwise);
}

function usualRemedy(answer: Answer): string | undefined {
  const { status, headers, url } = answer;
  const code = problemOf(answer)?.code;
  if (code === 'ttl_missing') {
    return 'A proxy drops the TTL header. Have it pass all headers (nginx: "proxy_pass_request_headers on;").';
  }
  if (code) return status === 404 || code === 'wrong_service' ? undefined : remedyForCode(code);
  const target = URL.parse(fieldValue(headers, 'location') ?? '', url.href);
  if (status >= 300 && status < 400 && target) {
    return `It redirects to ${target.origin}, and phones and senders do not follow. Use the final address in --url and --public-url, or remove the redirect.`;
  }
  if (status === 401 || status === 403 || status === 407) {
    return 'Something before Belfry asks for a login or blocks the request. Let everyone through (nginx: "auth_basic off;", "allow all;"), and use --invite-only to keep strangers out.';
  }
  if (status === 413) {
    return 'Raise the limit of the proxy (nginx: "client_max_body_size 64k;").';
  }
  if (status >= 502 && status <= 504) {
    return 'The proxy cannot reach Belfry. Start Belfry, and see that "proxy_pass" or "reverse_proxy" names its port, with http:// only if it runs with --tls off.';
  }
  return undefined;
}

export function faultOf(error: unknown): Fault {
  if (error instanceof Fault) return error;
  const { message } = error as Error;
  return new Fault(error instanceof PushError ? message : `${message}.`, readLogs);
}
