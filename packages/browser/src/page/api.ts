import { request } from '../kept/errands.ts';
import { BelfryError, step } from './errors.ts';

/** Makes a request of Belfry, and returns the JSON of its answer. */
export function call<Answer>(url: string, init: RequestInit, limitMs: number): Promise<Answer> {
  const answered = request(url, init, limitMs).then(async (response) => {
    const body: unknown = await response.json();
    if (response.ok) return body as Answer;
    const { code, detail } = body as { code?: string; detail?: string };
    if (code === 'token_expired') throw new BelfryError(code, body);
    if (response.status === 401) throw new BelfryError('token_invalid', body);
    throw new BelfryError(
      response.status >= 500 ? 'belfry_unreachable' : 'belfry_refused',
      body,
      detail,
    );
  });
  return step('belfry_unreachable', limitMs, answered);
}
