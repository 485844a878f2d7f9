import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { nkeys } from '@nats-io/transport-node';
import { scratchFolder } from '../scratch.ts';

const encode = (value) => Buffer.from(JSON.stringify(value)).toString('base64url');

function jwt(issuer, subject, nats) {
  const claims = { iss: issuer.getPublicKey(), sub: subject.getPublicKey(), iat: 1 };
  const header = encode({ typ: 'JWT', alg: 'ed25519-nkey' });
  const text = `${header}.${encode({ ...claims, nats: { ...nats, version: 2 } })}`;
  return `${text}.${Buffer.from(issuer.sign(Buffer.from(text))).toString('base64url')}`;
}

function block(name, text) {
  return `-----BEGIN ${name}-----\n${text}\n------END ${name}------\n`;
}

/** The paths of a NATS server's `config` that admits one user, and of that user's `creds`. */
export function natsOperator() {
  const operator = nkeys.createOperator();
  const account = nkeys.createAccount();
  const user = nkeys.createUser();
  const unlimited = { subs: -1, data: -1, payload: -1 };
  const limits = { ...unlimited, conn: -1 };
  const [config, creds] = ['nats.conf', 'user.creds'].map((name) => join(scratchFolder(), name));
  const accountJwt = jwt(operator, account, { type: 'account', limits });
  writeFileSync(
    config,
    `operator: "${jwt(operator, operator, { type: 'operator' })}"
    resolver: MEMORY
    resolver_preload: { ${account.getPublicKey()}: "${accountJwt}" }`,
  );
  writeFileSync(
    creds,
    block('NATS USER JWT', jwt(account, user, { type: 'user', ...unlimited })) +
      block('USER NKEY SEED', Buffer.from(user.getSeed()).toString()),
  );
  return { config, creds };
}
