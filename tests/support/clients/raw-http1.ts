import { once } from 'node:events';
import { connect } from 'node:tls';
import { onRelease } from '../scratch.ts';

/** A TLS connection to a node, for bytes that Node's HTTP client would refuse to send. */
export async function rawConnection(deployment, url) {
  const port = Number(new URL(url).port);
  const socket = connect({ host: '127.0.0.1', servername: 'localhost', port, ca: deployment.ca });
  onRelease(() => socket.destroy());
  await once(socket, 'secureConnect');
  let text = '';
  socket.setEncoding('utf8').on('data', (chunk) => (text += chunk));
  socket.on('error', (error) => (socket.failure = error));
  const closed = new Promise((resolve) => socket.on('close', resolve));
  return { socket, responses: closed.then(() => parseResponses(text)) };
}

/** Writes `text`, and resolves with the responses once the server has closed the connection. */
export async function rawExchange(deployment, url, text) {
  const { socket, responses } = await rawConnection(deployment, url);
  socket.write(text, 'latin1');
  return responses;
}

export function requestHead(method, url, ...lines) {
  const { pathname, host } = new URL(url);
  return [`${method} ${pathname} HTTP/1.1`, `Host: ${host}`, ...lines, '', ''].join('\r\n');
}

function parseResponses(text) {
  const responses = text.split(/(?=HTTP\/1\.1 \d{3} )/).filter(Boolean);
  return responses.map((response) => {
    const [head, body] = response.split('\r\n\r\n');
    const fields = [...head.matchAll(/^([\w-]+): (.*)$/gm)];
    const headers = Object.fromEntries(
      fields.map(([, name, value]) => [name.toLowerCase(), value]),
    );
    const status = Number(head.split(' ')[1]);
    return { status, headers, json: status >= 400 && body ? JSON.parse(body) : undefined };
  });
}
