import { readBody } from '@belfry/client/internal';
import { isJsonObject, matrixPath, parseJsonObject } from '@belfry/protocol';
import type { Finding } from './finding.ts';
import type { Patient } from './patient.ts';

/** Apps look at the root of an endpoint's origin, whatever its path. Not everybody has such apps. */
export async function checkMatrix(
  { connections }: Patient,
  endpoint: URL,
  signal: AbortSignal,
): Promise<Finding> {
  const url = new URL(matrixPath, endpoint);
  const { status, stream } = await connections.open({ method: 'GET', url, headers: {} }, signal);
  // Whatever else is there may be a page of any size.
  const body = await readBody(stream).catch(() => '');
  const { unifiedpush } = parseJsonObject(body.toString()) ?? {};
  if (isJsonObject(unifiedpush) && unifiedpush.gateway === 'matrix') {
    return { detail: 'Matrix apps find their gateway.' };
  }
  return {
    detail: `${url.href} answers ${status}, and not as a gateway, so Matrix apps turn to a public one.`,
    remedy: `Have the proxy pass ${matrixPath} to Belfry too.`,
  };
}
