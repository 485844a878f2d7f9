import { hash } from 'node:crypto';
import { apiPath } from '../api/operation.ts';

/*
 * A report URL is stored nowhere. Its token has the notification's id, the delivery's number, and a
 * hash of that number under the notification's secret, which belfry.notify_report checks.
 */

export interface ReportToken {
  notification: string;
  n: number;
  secret: string;
}

export const reportsPath = '/reports/';
const offsets = { n: 16, secret: 20, end: 36 };
const tokenLength = (offsets.end / 3) * 4;

export function reportUrlOf(
  notifyUrl: string,
  { notification, n }: Omit<ReportToken, 'secret'>,
  secretOfNotification: string,
): string {
  const token = Buffer.allocUnsafe(offsets.end);
  token.write(notification, 'hex');
  token.writeInt32BE(n, offsets.n);
  token.write(hash('sha256', `${secretOfNotification}${n}`), offsets.secret, 'hex');
  return notifyUrl + apiPath + reportsPath + token.toString('base64url');
}

export function reportUrlBytes(notifyUrl: string): number {
  return Buffer.byteLength(notifyUrl + apiPath + reportsPath) + tokenLength;
}

export function parseReportToken(text: string): ReportToken | undefined {
  const token = Buffer.from(text, 'base64url');
  if (text.length !== tokenLength || token.length !== offsets.end) return undefined;
  return {
    notification: token.toString('hex', 0, offsets.n),
    n: token.readInt32BE(offsets.n),
    secret: token.toString('hex', offsets.secret),
  };
}
