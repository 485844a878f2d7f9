import 'reflect-metadata';
import { createPrivateKey, KeyObject, webcrypto } from 'node:crypto';
import * as fs from 'node:fs';
import { isIP } from 'node:net';
import { dirname, join } from 'node:path';
import { asOwner } from '@belfry/file-owner';
import * as x509 from '@peculiar/x509';
import { localCaPath } from './local-ca-path.ts';

export interface Certificate {
  cert: string;
  key: string;
}

const algorithm = { name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256' };
const dayMs = 24 * 60 * 60 * 1000;

/**
 * A new certificate for localhost and these hosts, signed by the data folder's CA. Only the CA is
 * kept, so clients trust it once, whatever names and dates later certificates have.
 */
export async function issueLocalCertificate(
  dataDir: string,
  hosts: readonly string[],
): Promise<Certificate> {
  if (!fs.existsSync(localCaPath(dataDir))) await createCa(dataDir);
  const read = (name: string): string =>
    asOwner(dataDir, (top) => fs.readFileSync(join(dirname(localCaPath(top)), name), 'utf8'));
  const ca = new x509.X509Certificate(read('ca.pem'));
  const caKey = createPrivateKey(read('ca-key.pem'));
  const der = caKey.export({ type: 'pkcs8', format: 'der' });

  const keys = await newKeys();
  const names = [...new Set(['localhost', '127.0.0.1', '::1', ...hosts])];
  const certificate = await x509.X509CertificateGenerator.create({
    subject: 'CN=localhost',
    issuer: ca.subjectName,
    // Apple's platforms refuse a certificate that lasts over 825 days, whoever signed it.
    ...validFor(365),
    signingAlgorithm: algorithm,
    publicKey: keys.publicKey,
    signingKey: await webcrypto.subtle.importKey('pkcs8', der, algorithm, false, ['sign']),
    extensions: [
      new x509.BasicConstraintsExtension(false, undefined, true),
      new x509.KeyUsagesExtension(x509.KeyUsageFlags.digitalSignature, true),
      new x509.ExtendedKeyUsageExtension([x509.ExtendedKeyUsage.serverAuth]),
      await x509.AuthorityKeyIdentifierExtension.create(ca.publicKey),
      new x509.SubjectAlternativeNameExtension(
        names.map((value) => ({ type: isIP(value) ? 'ip' : 'dns', value })),
      ),
    ],
  });
  return { cert: certificate.toString('pem'), key: pemOf(keys.privateKey) };
}

/** A certificate that nobody trusts, and whose subject tells whoever looks at it why. */
export async function issueStandIn(domain: string): Promise<Certificate> {
  const keys = await newKeys();
  const certificate = await x509.X509CertificateGenerator.createSelfSigned({
    name: 'CN=Belfry is waiting for its certificate',
    ...validFor(365),
    signingAlgorithm: algorithm,
    keys,
    extensions: [new x509.SubjectAlternativeNameExtension([{ type: 'dns', value: domain }])],
  });
  return { cert: certificate.toString('pem'), key: pemOf(keys.privateKey) };
}

async function createCa(dataDir: string): Promise<void> {
  const keys = await newKeys();
  const certificate = await x509.X509CertificateGenerator.createSelfSigned({
    name: `CN=Belfry local CA ${webcrypto.randomUUID().slice(0, 8)}`,
    ...validFor(30 * 365),
    signingAlgorithm: algorithm,
    keys,
    extensions: [
      new x509.BasicConstraintsExtension(true, 0, true),
      new x509.KeyUsagesExtension(x509.KeyUsageFlags.keyCertSign, true),
      await x509.SubjectKeyIdentifierExtension.create(keys.publicKey),
    ],
  });
  const ca = { cert: certificate.toString('pem'), key: pemOf(keys.privateKey) };
  asOwner(dataDir, (top) => keepCa(dirname(localCaPath(top)), ca));
}

/** Several processes may start on one data folder at once; the first to rename its draft wins. */
function keepCa(folder: string, { cert, key }: Certificate): void {
  fs.mkdirSync(dirname(folder), { recursive: true, mode: 0o700 });
  const draft = fs.mkdtempSync(`${folder}-`);
  fs.writeFileSync(join(draft, 'ca-key.pem'), key, { mode: 0o600, flush: true });
  fs.writeFileSync(join(draft, 'ca.pem'), `${cert}\n`, { flush: true });
  fs.chmodSync(draft, 0o755);
  try {
    fs.renameSync(draft, folder);
  } catch (cause) {
    fs.rmSync(draft, { recursive: true });
    if (fs.existsSync(join(folder, 'ca.pem'))) return;
    throw new Error(`${folder} has no ca.pem. Delete the folder to get a new CA.`, { cause });
  }
}

function newKeys(): Promise<webcrypto.CryptoKeyPair> {
  return webcrypto.subtle.generateKey(algorithm, true, ['sign', 'verify']);
}

function pemOf(key: webcrypto.CryptoKey): string {
  return KeyObject.from(key).export({ type: 'pkcs8', format: 'pem' }).toString();
}

/** From yesterday, for clients whose clocks are behind. */
function validFor(days: number): { notBefore: Date; notAfter: Date } {
  return { notBefore: new Date(Date.now() - dayMs), notAfter: new Date(Date.now() + days * dayMs) };
}
