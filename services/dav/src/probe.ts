import type { Exchange } from '@belfry/listener';
import { offersPush } from './logins.ts';
import type { Answer, Upstream } from './proxy/upstream.ts';
import { dav, type XmlElement } from './xml/element.ts';
import { writeXml, xmlType } from './xml/write.ts';

/**
 * What describes the client's own request, and not who is asking. With a prefix of its choice, a
 * client could have the server answer for another path than the one that is asked for.
 */
const ofTheRequest =
  /^(content-.*|if|if-.*|accept|accept-encoding|range|prefer|brief|destination|overwrite|lock-token|x[-_]script[-_]name|x[-_]forwarded[-_]prefix)$/;

interface Probed extends Omit<Answer, 'body'> {
  /** Absent unless the answer is a multistatus that could be read. */
  response: XmlElement | undefined;
}

/** A PROPFIND of the front's own for one resource, with the client's credentials. */
export async function probe(
  upstream: Upstream,
  exchange: Exchange,
  path: string,
  properties: readonly string[],
): Promise<Probed> {
  const asked = ['resourcetype', ...properties].map((name) => dav.make(name));
  const head = writeXml(dav.make('propfind', dav.make('prop', ...asked)));
  const headers = upstream.headersOf(exchange, ofTheRequest);
  Object.assign(headers, { depth: '0', 'content-type': xmlType, 'content-length': head.length });
  // They would fail, and count as a wrong password.
  if (!offersPush(exchange)) delete headers.authorization;
  const answer = await upstream.send({ method: 'PROPFIND', target: path, headers, body: { head } });
  const response = dav.first(await upstream.multistatusOf(answer), 'response');
  answer.body.rest?.destroy();
  return { status: answer.status, headers: answer.headers, response };
}
