import { generateKeyPairSync, randomBytes, randomUUID, sign, X509Certificate } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { AsnConvert, OctetString } from '@peculiar/asn1-schema';
import * as asn from '@peculiar/asn1-x509';
import { scratchFolder } from '../scratch.ts';

const [commonName, ecdsaWithSha256] = ['2.5.4.3', '1.2.840.10045.4.3.2'];
const dayMs = 24 * 60 * 60 * 1000;

const bufferOf = (bytes) => new Uint8Array(bytes).buffer;

function extension(extnID, value) {
  return new asn.Extension({ extnID, extnValue: new OctetString(AsnConvert.serialize(value)) });
}

const constraints = (cA) => extension(asn.id_ce_basicConstraints, new asn.BasicConstraints({ cA }));

function newParty() {
  const value = new asn.AttributeValue({ utf8String: `certificate-${randomUUID()}` });
  const part = new asn.AttributeTypeAndValue({ type: commonName, value });
  const name = new asn.Name([new asn.RelativeDistinguishedName([part])]);
  return { name, ...generateKeyPairSync('ec', { namedCurve: 'P-256' }) };
}

function certificateOf(subject, issuer, extensions) {
  const signature = new asn.AlgorithmIdentifier({ algorithm: ecdsaWithSha256 });
  const publicKey = subject.publicKey.export({ type: 'spki', format: 'der' });
  const [notBefore, notAfter] = [-1, 2].map((days) => new Date(Date.now() + days * dayMs));
  const tbsCertificate = new asn.TBSCertificate({
    version: asn.Version.v3,
    serialNumber: bufferOf([1, ...randomBytes(8)]),
    signature,
    issuer: issuer.name,
    validity: new asn.Validity({ notBefore, notAfter }),
    subject: subject.name,
    subjectPublicKeyInfo: AsnConvert.parse(publicKey, asn.SubjectPublicKeyInfo),
    extensions: new asn.Extensions(extensions),
  });
  const signed = Buffer.from(AsnConvert.serialize(tbsCertificate));
  const signatureValue = bufferOf(sign('sha256', signed, issuer.privateKey));
  const whole = new asn.Certificate({
    tbsCertificate,
    signatureAlgorithm: signature,
    signatureValue,
  });
  return new X509Certificate(Buffer.from(AsnConvert.serialize(whole))).toString();
}

/** A certificate authority of the test's own. */
export class Authority {
  #folder = scratchFolder();
  #issued = 0;
  #own = newParty();
  caPath = this.#write(this.#own, [constraints(true)]).cert;
  ca = readFileSync(this.caPath, 'utf8');

  /** The paths of a `cert` and `key` for servers and clients with these alternative names. */
  issue(names = 'DNS:localhost,IP:127.0.0.1') {
    const each = names.split(',').map((name) => {
      const [, kind, value] = /^(DNS|IP):(.*)$/.exec(name);
      return new asn.GeneralName(kind === 'IP' ? { iPAddress: value } : { dNSName: value });
    });
    const alternatives = extension(asn.id_ce_subjectAltName, new asn.SubjectAlternativeName(each));
    return this.#write(newParty(), [constraints(false), alternatives]);
  }

  #write(subject, extensions) {
    const name = `certificate-${this.#issued++}`;
    const [cert, key] = ['pem', 'key'].map((ending) => join(this.#folder, `${name}.${ending}`));
    writeFileSync(cert, certificateOf(subject, this.#own, extensions));
    const pem = subject.privateKey.export({ type: 'pkcs8', format: 'pem' });
    writeFileSync(key, pem, { mode: 0o600 });
    return { cert, key };
  }
}
