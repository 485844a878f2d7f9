import { existsSync, readFileSync } from 'node:fs';
import * as tls from 'node:tls';
import { reasonOf } from './reason.ts';

/** Naming any CA replaces those that Node trusts, so they have to be named again. */
export function defaultRoots(): readonly string[] {
  // From Node 22.15, which also knows of --use-system-ca.
  const { getCACertificates } = tls as { getCACertificates?: () => string[] };
  if (getCACertificates) return getCACertificates();
  const extra = process.env.NODE_EXTRA_CA_CERTS;
  // Node has already warned of a file that is missing.
  if (!extra || !existsSync(extra)) return tls.rootCertificates;
  return [...tls.rootCertificates, readFileSync(extra, 'utf8')];
}

/** By their words, since libraries wrap the error and drop its code. */
const unknownCa = /self.signed certificate|unable to (verify the first|get (local )?issuer) cert/i;

/** The reason of an error, and if a server's CA is not trusted, `where` to give that CA. */
export function reasonWithCaRemedy(error: unknown, where: string): string {
  const reason = reasonOf(error);
  return unknownCa.test(reason)
    ? `${reason}. If it has a CA of its own, give that ${where}`
    : reason;
}
