interface PemBlock {
  /** Such as "CERTIFICATE" or "EC PRIVATE KEY". */
  label: string;
  /** In the form that OpenSSL reads. */
  pem: string;
  hasPassphrase: boolean;
  /** Whether its END line is there. */
  whole: boolean;
}

const block = /-----BEGIN ([A-Z\d ]+)-----(.*?)(-----END \1-----|(?=-----BEGIN )|$)/gs;

/** A variable or a form often holds a PEM on one line, with spaces or "\n" for its line ends. */
export function pemBlocks(text: string): PemBlock[] {
  return Array.from(text.matchAll(block), ([, label = '', body = '', end]) => {
    const digits = body.replace(/\\+[rn]|\\+(?=\/)|\s/g, '').replace(/.{1,64}/g, '$&\n');
    return {
      label,
      pem: `-----BEGIN ${label}-----\n${digits}-----END ${label}-----\n`,
      hasPassphrase: label.startsWith('ENCRYPTED') || body.includes('4,ENCRYPTED'),
      whole: Boolean(end),
    };
  });
}

/** The first block whose label ends so. */
export function pemBlock(text: string, kind: 'PRIVATE KEY' | 'PUBLIC KEY'): PemBlock | undefined {
  return pemBlocks(text).find(({ label }) => label.endsWith(kind));
}
