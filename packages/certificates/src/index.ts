export { AcmeCertificates } from './acme/certificates.ts';
export { alpnOptions, challengeProtocol, type Challenge } from './alpn.ts';
export { followCertificateFiles, provideCertificates } from './certificates.ts';
export { localCaPath } from './local-ca-path.ts';
export { readPair } from './pair.ts';
export { type Certificates, type Reporting, type Use, expiryOf } from './served.ts';
