import ece from 'http_ece';

/** The text of a push, as the browser with these keys reads it. Throws if it cannot. */
export function decryptAs({ privateKey, auth }, body) {
  return ece.decrypt(body, { version: 'aes128gcm', privateKey, authSecret: auth }).toString();
}
