/** Events since the process started. Plain numbers, so that counting costs a message nothing. */
export class Counters {
  accepted = 0;
  /** Messages handed to a connection, the first time and later ones. */
  delivered = 0;
  redelivered = 0;
  /** Messages that left the database, by outcome. */
  acknowledged = 0;
  undeliverable = 0;
  expired = 0;
  /** Receipts written, and handed to a reader. */
  receipts = 0;
  receiptsSent = 0;
  /** Signals of repair that told a mailbox of something it had not heard of. */
  repaired = 0;
  /** Messages with TTL 0 that a connected user agent had no room for. */
  dropped = 0;
  /** Notices heard, and ones that could not be published. */
  noticesHeard = 0;
  noticesLost = 0;
  /** Reads of the database for a mailbox, and ones that failed. */
  reads = 0;
  failedReads = 0;
  /** Reads of the repair window, by a node that could not show that it had heard everything. */
  catchUpReads = 0;
  /** Acknowledgements and confirmations that could not be stored, and so will be asked again. */
  failedAcknowledgements = 0;
  /** `nack` frames: a user agent's application failed to handle a message. */
  nacks = 0;
}
