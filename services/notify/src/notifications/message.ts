import { maxPlaintextBytes } from '@belfry/outbound';
import { isJsonObject } from '@belfry/protocol';
import { FieldProblem } from '../api/fields.ts';
import { apiPath } from '../api/operation.ts';
import type { App } from '../apps/app.ts';
import { reportUrlBytes } from '../deliveries/report-url.ts';
import type { Content } from './schemas.ts';

/** What is stored of a push: all of it if it is `verbatim`, or else all before its report URL. */
export interface Message {
  content: string;
  verbatim: boolean;
}

const shownFields = ['title', 'body', 'url', 'icon', 'image', 'data'] as const;
const afterReportUrl = '"}}}}';

export function pushOf({ content, verbatim }: Message, reportUrl: () => string): string {
  return verbatim ? content : content + reportUrl() + afterReportUrl;
}

/** Refuses what could not be shown, or would not fit a push. */
export function messageOf(given: Content, app: App, notifyUrl: string): Message {
  const shown = shownFields.filter((name) => given[name] !== undefined);
  if (given.payload !== undefined) {
    const [other] = shown;
    if (other) throw new FieldProblem(other, 'cannot go with "payload". Give only one of them.');
    checkSize(Buffer.byteLength(given.payload), 'payload');
    return { content: given.payload, verbatim: true };
  }
  if (!given.title && !given.body) {
    throw new FieldProblem('body', 'is missing or empty. Give a "body", a "title" or a "payload".');
  }
  const whole = JSON.stringify(declarative(given, app, notifyUrl));
  const sizeOf = (name: keyof Content): number => Buffer.byteLength(JSON.stringify(given[name]));
  const [largest = 'body'] = shown.sort((a, b) => sizeOf(b) - sizeOf(a));
  checkSize(Buffer.byteLength(whole) + reportUrlBytes(notifyUrl), largest);
  return { content: whole.slice(0, -afterReportUrl.length), verbatim: false };
}

/** Declarative Web Push. It ends with the report URL, which is left empty. */
function declarative(given: Content, app: App, notifyUrl: string): object {
  const { title = '', body, topic } = given;
  const data = isJsonObject(given.data) ? given.data : {};
  if ('belfry' in data) throw new FieldProblem('data.belfry', "is Belfry's own. Rename it.");
  // Safari lets a worker report only a mutable message, and its releases look in either place.
  return {
    web_push: 8030,
    mutable: true,
    notification: {
      title: title || app.name,
      body,
      navigate: resolved(given, 'url', app) ?? app.site ?? `${notifyUrl}${apiPath}/link/`,
      icon: resolved(given, 'icon', app),
      image: resolved(given, 'image', app),
      tag: topic,
      mutable: true,
      data: { ...data, belfry: { report: '' } },
    },
  };
}

function resolved(given: Content, name: 'url' | 'icon' | 'image', app: App): string | undefined {
  const link = given[name];
  if (!link?.startsWith('/')) return link;
  if (app.site) return new URL(link, app.site).href;
  throw new FieldProblem(name, 'must be a whole https: URL, since this app has no site.');
}

function checkSize(bytes: number, largest: string): void {
  const excess = bytes - maxPlaintextBytes;
  if (excess <= 0) return;
  const complaint = `makes the push ${excess} bytes too large: it holds ${maxPlaintextBytes}. Shorten it, and put the rest on the page that a click opens.`;
  throw new FieldProblem(largest, complaint, 'body_too_large');
}
