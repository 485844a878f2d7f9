import { createPrivateKey, X509Certificate, type KeyObject } from 'node:crypto';
import { createSecureContext } from 'node:tls';
import { pemBlock, pemBlocks, reasonOf } from '@belfry/protocol';
import { UsageError } from '@belfry/settings';
import type { Certificate } from './local-ca.ts';

/** A pair as TLS takes it: the chain begins with `leaf`, the certificate of the key. */
export interface Pair extends Certificate {
  leaf: X509Certificate;
}

/** Takes a chain in any order, and either part on one line. `flags` name the source in a refusal. */
export function readPair(given: Certificate, flags: string): Pair {
  try {
    const [chain, key] = [chainIn(given), keyIn(given.key)];
    // A context takes a key of another type, and then fails every handshake.
    const leaf = chain.find((one) => one.checkPrivateKey(key));
    if (!leaf) throw new Error('the key belongs to another certificate');
    const pair = {
      cert: (leaf === chain[0] ? chain : upwardsFrom(leaf, chain)).join(''),
      key: key.export({ type: 'pkcs8', format: 'pem' }).toString(),
    };
    createSecureContext(pair);
    return { ...pair, leaf };
  } catch (cause) {
    const message = `${flags} must be a certificate and its key, in PEM: ${reasonOf(cause)}`;
    throw new UsageError(message, { cause });
  }
}

function chainIn({ cert, key }: Certificate): X509Certificate[] {
  const blocks = pemBlocks(cert);
  const certificates = blocks.filter(({ label }) => label.endsWith('CERTIFICATE'));
  if (certificates.length === 0) {
    if (pemBlock(cert, 'PRIVATE KEY') && key.includes('CERTIFICATE-----')) {
      throw new Error('the two are swapped');
    }
    throw new Error(`the certificate's file ${holdsInstead(cert)}`);
  }
  try {
    return certificates.map(({ pem, whole }) => new X509Certificate(whole ? pem : ''));
  } catch (cause) {
    throw new Error('a certificate is damaged or cut short', { cause });
  }
}

function keyIn(text: string): KeyObject {
  const block = pemBlock(text, 'PRIVATE KEY');
  if (!block) throw new Error(`the key's file ${holdsInstead(text)}`);
  if (block.hasPassphrase) {
    throw new Error('the key has a passphrase. Remove it with "openssl pkey -in FILE -out NEW"');
  }
  try {
    return createPrivateKey(block.pem);
  } catch (cause) {
    throw new Error('the key is damaged, cut short, or of a kind that TLS cannot use', { cause });
  }
}

function holdsInstead(text: string): string {
  const [block] = pemBlocks(text);
  if (block) return `holds only "${block.label}"`;
  if (text.trim() === '') return 'is empty';
  return 'holds no PEM. Convert DER with "openssl x509" or "openssl pkey", and PKCS #12 with "openssl pkcs12 -nodes"';
}

/** Each certificate is followed by its issuer, and then come those that nothing leads to. */
function upwardsFrom(leaf: X509Certificate, chain: X509Certificate[]): X509Certificate[] {
  const rest = chain.filter((one) => one !== leaf);
  const issuer = rest.find((one) => leaf.checkIssued(one));
  return [leaf, ...(issuer ? upwardsFrom(issuer, rest) : rest)];
}
