import type { X509Certificate } from 'node:crypto';
import { reasonOf } from '@belfry/protocol';
import { type Condition } from '@belfry/tasks';
import type { Logger } from 'pino';
import type { Challenge } from '../alpn.ts';
import type { Certificate } from '../local-ca.ts';
import { readPair } from '../pair.ts';
import { expiryOf, ServedCertificate } from '../served.ts';
import type { Certificates, Reporting, Use } from '../served.ts';
import { AcmeFolder } from './folder.ts';
import { dayMs, OrderFailure, Schedule } from './schedule.ts';

/** A timer does not count the time of a suspended machine, and a full disk may have room again. */
const lookEveryMs = 60_000;
const askAfterFailureMs = 60 * 60_000;

interface AcmeOptions {
  domain: string;
  directory: string;
  email: string | undefined;
  binding?: { kid: string; hmacKey: string };
  dataDir: string;
  use: Use;
  useChallenge: (challenge: Challenge) => void;
}

/** Gets the certificate of `--domain` from a CA, keeps it, and renews it. */
export class AcmeCertificates implements Certificates {
  /** Of the CA, once it has been asked. */
  terms: string | undefined;
  readonly #options: AcmeOptions;
  readonly #log: Logger;
  readonly #ordering: Condition;
  readonly #storing: Condition;
  readonly #folder: AcmeFolder;
  readonly #served: ServedCertificate;
  readonly #schedule = new Schedule();
  readonly #stop = new AbortController();
  #current: X509Certificate | undefined;
  #unstored: Certificate | undefined;
  #toldOfTerms = false;
  /** When to ask for renewal information next, and what the CA last gave it for. */
  #askAt = 0;
  #knownAs: string | undefined;
  #timer: NodeJS.Timeout | undefined;
  #round: Promise<void> | undefined;

  /** Serves what is stored. Nothing is ordered before `renewIfDue`, as the port has to answer. */
  static async open(options: AcmeOptions, reporting: Reporting): Promise<AcmeCertificates> {
    const certificates = new AcmeCertificates(options, reporting);
    certificates.#serveStored();
    if (!certificates.current) {
      // Without one, a handshake of TLS 1.2 fails before it is known to be a challenge.
      const { issueStandIn } = await import('../local-ca.ts');
      certificates.#served.replace(await issueStandIn(options.domain));
    }
    return certificates;
  }

  private constructor(options: AcmeOptions, { log, tasks }: Reporting) {
    const { dataDir, directory, domain, use } = options;
    this.#options = options;
    this.#log = log;
    this.#folder = new AcmeFolder(dataDir, directory, domain);
    this.#served = new ServedCertificate('--domain', use);
    this.#ordering = tasks.named('get a certificate', {
      failed: `Cannot get a certificate for ${domain}, and will try again`,
      recovered: 'Certificates can be had again',
    });
    this.#storing = tasks.named('store a certificate', {
      failed: 'The new certificate is served, but a restart would lose it',
      recovered: 'The certificate is stored',
    });
  }

  get current(): X509Certificate | undefined {
    return this.#current;
  }

  /** Resolves when that has been tried once, and from then on repeats it by itself. */
  renewIfDue(): Promise<void> {
    clearTimeout(this.#timer);
    return (this.#round ??= this.#look().finally(() => {
      this.#round = undefined;
      if (this.#stop.signal.aborted) return;
      const pauseMs = Math.max(0, Math.min(this.#schedule.dueAt - Date.now(), lookEveryMs));
      this.#timer = setTimeout(() => void this.renewIfDue(), pauseMs);
    }));
  }

  reload(): void {
    this.#schedule.hurry();
    this.#askAt = 0;
    void this.renewIfDue();
  }

  async close(): Promise<void> {
    this.#stop.abort();
    clearTimeout(this.#timer);
    await this.#round;
    this.#served.close();
  }

  #serveStored(): void {
    const stored = this.#folder.readCertificate();
    if (!stored) return;
    try {
      this.#schedule.holds(this.#serve(stored, this.#folder.certificatePath));
    } catch (error) {
      this.#log.warn({ reason: reasonOf(error) }, 'The stored certificate will be replaced');
    }
  }

  #serve(certificate: Certificate, source: string): X509Certificate {
    const { domain } = this.#options;
    const { leaf } = readPair(certificate, source);
    if (!leaf.checkHost(domain)) throw new Error(`${source} is not for ${domain}.`);
    this.#served.replace(certificate);
    return (this.#current = leaf);
  }

  async #look(): Promise<void> {
    if (this.#current && Date.now() >= this.#askAt) await this.#askWhenToRenew(this.#current);
    try {
      if (Date.now() >= this.#schedule.dueAt) await this.#renew();
    } catch (error) {
      if (this.#stop.signal.aborted) return;
      this.#schedule.failed(error, Date.now());
      this.#ordering.setOnly(reasonOf(error));
      const nextTry = new Date(this.#schedule.dueAt).toISOString();
      this.#log.debug({ err: error, nextTry }, 'An order failed');
    }
    this.#store();
  }

  /** Without an answer the schedule stays as it is, so a failure needs no operator. */
  async #askWhenToRenew(leaf: X509Certificate): Promise<void> {
    this.#askAt = Date.now() + askAfterFailureMs;
    if (expiryOf(leaf) <= Date.now() || this.#schedule.isBarred(Date.now())) return;
    try {
      const { askRenewalInfo, identifierOf } = await import('./renewal-info.ts');
      const info = await askRenewalInfo(this.#options.directory, leaf, this.#stop.signal);
      this.#askAt = Date.now() + info.askAgainMs;
      if (!info.window) return;
      this.#knownAs = identifierOf(leaf);
      this.#schedule.suggested(info.window);
    } catch (error) {
      this.#log.debug({ err: error }, 'The CA gives no renewal information');
    }
  }

  async #renew(): Promise<void> {
    const accountKey = this.#folder.accountKey();
    // Loaded only here: most starts find a certificate that is not due.
    const { orderCertificate } = await import('./order.ts');
    const onTerms = (terms: string | undefined): void => this.#tellOfTerms(terms);
    const order = { ...this.#options, accountKey, onTerms, replaces: this.#knownAs };
    const certificate = await orderCertificate(order, this.#stop.signal);
    const leaf = this.#serveIssued(certificate);
    this.#schedule.issued(leaf, Date.now());
    [this.#askAt, this.#knownAs] = [0, undefined];
    const expires = new Date(expiryOf(leaf)).toISOString();
    this.#log.info({ domain: this.#options.domain, expires }, 'Using a new certificate');
    this.#ordering.setOnly(undefined);
  }

  /** A CA issues only a few for one name in a week, so one that is of no use costs a long pause. */
  #serveIssued(certificate: Certificate): X509Certificate {
    try {
      const leaf = this.#serve(certificate, 'What the CA issued');
      this.#unstored = certificate;
      if (expiryOf(leaf) > Date.now()) return leaf;
      throw new Error("The new certificate has expired by this machine's clock. Set the clock.");
    } catch (cause) {
      throw new OrderFailure(reasonOf(cause), { counted: true, retryAfterMs: dayMs, cause });
    }
  }

  #store(): void {
    if (!this.#unstored) return;
    try {
      this.#folder.writeCertificate(this.#unstored);
      this.#unstored = undefined;
      this.#storing.setOnly(undefined);
    } catch (error) {
      this.#storing.setOnly(reasonOf(error));
    }
  }

  #tellOfTerms(terms: string | undefined): void {
    if (this.#toldOfTerms && terms === this.terms) return;
    [this.#toldOfTerms, this.terms] = [true, terms];
    const { domain, directory } = this.#options;
    const accepting = terms ? "which accepts this CA's terms of service" : 'which names no terms';
    this.#log.info({ domain, directory, terms }, `Asking a CA for a certificate, ${accepting}`);
  }
}
