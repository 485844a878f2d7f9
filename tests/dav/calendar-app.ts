import { randomUUID } from 'node:crypto';
import { Http } from '../support/clients/http.ts';
import { basic } from '../support/servers/radicale.ts';
import { inSeconds } from './parties.ts';

export const draft = 'urn:ietf:params:xml:ns:dav-push';
export const successor = 'https://bitfire.at/webdav-push';

/** The text of the first element with this name and no children, whatever its prefix. */
export function textIn(xml, name) {
  return new RegExp(`<(?:\\w+:)?${name}(?: [^>]*)?>([^<]*)</`).exec(xml)?.[1];
}

export function propfindOf(properties) {
  return `<propfind xmlns="DAV:" xmlns:P="${draft}" xmlns:W="${successor}"><prop>${properties}</prop></propfind>`;
}

/** With no `rest`, it has the elements that DAVx5 sends, and no others. */
export function pushRegisterOf({ endpoint, keys }, rest = '') {
  return `<push-register xmlns="${successor}" xmlns:D="DAV:"><subscription><web-push-subscription>
    <push-resource>${endpoint}</push-resource>
    <subscription-public-key type="p256dh">${keys.p256dh}</subscription-public-key>
    <auth-secret>${keys.auth}</auth-secret>
  </web-push-subscription></subscription>${rest}</push-register>`;
}

export function subscribeOf(topics, uri, clientData, options = {}) {
  const { spelling = 'selected-transport', expires = inSeconds(3600) } = options;
  return `<P:subscribe xmlns:P="${draft}">
    ${topics.map((topic) => `<P:topic>${topic}</P:topic>`).join('')}
    <P:${spelling}>
      <P:transport-uri>${uri}</P:transport-uri>
      <P:client-data><![CDATA[${clientData}]]></P:client-data>
    </P:${spelling}>
    <P:expires>${expires}</P:expires>
  </P:subscribe>`;
}

export function eventOf(uid = randomUUID()) {
  const event = `BEGIN:VEVENT\r\nUID:${uid}\r\nDTSTAMP:20260101T000000Z\r\nDTSTART:20260101T100000Z\r\nEND:VEVENT`;
  return `BEGIN:VCALENDAR\r\nVERSION:2.0\r\nPRODID:test\r\n${event}\r\nEND:VCALENDAR\r\n`;
}

export function setting(property) {
  return `<propertyupdate xmlns="DAV:"><set><prop>${property}</prop></set></propertyupdate>`;
}

/** A CalDAV client of one user, or of none. */
export class CalendarApp {
  /** `headers` go with each request. */
  constructor(deployment, origin, user = undefined, headers = {}) {
    Object.assign(this, { origin, user, headers, http: new Http(deployment) });
  }

  request(method, path, body = undefined, headers = {}) {
    const all = {
      ...(this.user && { authorization: basic(this.user) }),
      ...(body && { 'content-type': 'application/xml' }),
      ...this.headers,
      ...headers,
    };
    return this.http.h2(method, new URL(path, this.origin).href, { headers: all, body });
  }

  newCalendar(name = randomUUID()) {
    const path = `/${this.user}/${name}/`;
    return this.#create('MKCALENDAR', path);
  }

  /** Returns the path of the new event. */
  addEvent(calendar, headers = {}) {
    const uid = randomUUID();
    const path = `${calendar}${uid}.ics`;
    const all = { 'content-type': 'text/calendar', ...headers };
    return this.#create('PUT', path, eventOf(uid), all);
  }

  propfind(path, properties, depth = '0') {
    return this.request('PROPFIND', path, propfindOf(properties), { depth });
  }

  async topicOf(path) {
    return textIn((await this.propfind(path, '<P:topic/>')).text, 'topic');
  }

  register(path, device, rest = undefined) {
    return this.request('POST', path, pushRegisterOf(device, rest));
  }

  subscribe(...parts) {
    return this.request('POST', '/.belfry/subscribe', subscribeOf(...parts));
  }

  async #create(method, path, ...rest) {
    const { status, text } = await this.request(method, path, ...rest);
    if (status !== 201) throw new Error(`${method} ${path} was answered ${status}: ${text}`);
    return path;
  }
}
