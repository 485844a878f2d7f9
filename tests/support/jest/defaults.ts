import tls from 'node:tls';
import fc from 'fast-check';

fc.configureGlobal({ seed: Number(process.env.SEED ?? 1) });

// A Bun that crashes is to report it to nobody.
process.env.DO_NOT_TRACK = '1';

// The order of browsers. A system's OpenSSL may put P-384 first, which triples a handshake's cost.
tls.DEFAULT_ECDH_CURVE = 'X25519:P-256:P-384';
