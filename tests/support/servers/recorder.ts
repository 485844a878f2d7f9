import { once } from 'node:events';
import * as http from 'node:http';
import * as https from 'node:https';
import { buffer } from 'node:stream/consumers';
import { issueLocalCertificate } from '../../../packages/certificates/src/local-ca.ts';
import { onRelease, scratchFolder } from '../scratch.ts';

/** A loopback server that stands for another party, and keeps what it is sent. */
export class Recorder {
  /** `{ method, path, headers, body, at }`, each once its body is complete. */
  requests = [];
  connections = 0;
  /** By path: `(request, response) => void`. Any other path gets 201. */
  answers = new Map();
  /** The same, but called before the body is read, and with nothing recorded. */
  streams = new Map();

  /** With TLS, `caPath` is what a client has to trust. Those with one `folder` have one CA. */
  static async start({ tls = true, folder = scratchFolder() } = {}) {
    const recorder = new Recorder();
    const server = tls
      ? https.createServer(await issueLocalCertificate(folder, []))
      : http.createServer();
    server.on('connection', () => recorder.connections++);
    server.on('request', (request, response) => recorder.#take(request, response));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onRelease(() => server.close().closeAllConnections());
    const { port } = server.address();
    const origin = `${tls ? 'https' : 'http'}://127.0.0.1:${port}`;
    return Object.assign(recorder, { port, origin, folder, caPath: `${folder}/tls/ca.pem` });
  }

  sentTo(path) {
    return this.requests.filter((request) => request.path === path);
  }

  #take(request, response) {
    const { method, url: path, headers } = request;
    if (this.streams.has(path)) return this.streams.get(path)(request, response);
    const answer = (body) => {
      const recorded = { method, path, headers, body, at: performance.now() };
      this.requests.push(recorded);
      if (this.answers.has(path)) this.answers.get(path)(recorded, response);
      else response.writeHead(201).end();
    };
    buffer(request).then(answer, () => response.destroy());
  }
}
