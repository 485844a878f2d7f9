export interface Content {
  title: string;
  options: NotificationOptions & { data: object; image?: string; renotify?: boolean };
}

export interface OwnContent extends Content {
  /** The same for each copy of one delivery, and for no other. */
  report: string;
  /** Whether the browser shows it by itself, unless the worker shows something. */
  isProposed: boolean;
}

/** What a notification that this worker shows has as `data.belfry`. */
interface Marks {
  report?: string;
  navigate?: string;
}

type Fields = Partial<Record<string, unknown>>;

export function marksOf(data: unknown): Marks | undefined {
  const { belfry } = fieldsOf(data);
  if (!belfry) return undefined;
  const { report, navigate } = fieldsOf(belfry);
  return { report: textOf(report), navigate: textOf(navigate) };
}

/** The content of a push from Belfry. Safari gives it already parsed, as `event.notification`. */
export function ownContent(event: PushEvent): OwnContent | undefined {
  const proposed = fieldsOf(event).notification;
  const fields = fieldsOf(proposed ?? jsonOf(event).notification);
  const report = marksOf(fields.data)?.report;
  if (!report) return undefined;
  return { ...contentOf(fields, '', report, report), report, isProposed: Boolean(proposed) };
}

/** The best that can be made of any other push: JSON of the usual shapes, text, or nothing. */
export function foreignContent(event: PushEvent, site: string): Content {
  const text = event.data?.text() ?? '';
  const json = jsonOf(event);
  const fields = fieldsOf(fieldsOf(event).notification ?? json.notification ?? json);
  const isReadable = textOf(fields.title) ?? textOf(fields.body);
  // It has no id, so a copy can only take the place of the first.
  return contentOf(isReadable ? fields : { body: text }, site, `belfry:${text}`);
}

function contentOf(fields: Fields, title: string, tag: string, report?: string): Content {
  const navigate = textOf(fields.navigate) ?? textOf(fields.url);
  const topic = textOf(fields.tag);
  return {
    title: textOf(fields.title) ?? title,
    options: {
      body: textOf(fields.body),
      icon: textOf(fields.icon),
      image: textOf(fields.image),
      tag: topic ?? tag,
      // News on a topic takes the place of the older, and should be noticed all the same.
      renotify: Boolean(topic && report),
      data: { ...fieldsOf(fields.data), belfry: { report, navigate } },
    },
  };
}

function jsonOf({ data }: PushEvent): Fields {
  try {
    return fieldsOf(data?.json());
  } catch {
    return {};
  }
}

function fieldsOf(value: unknown): Fields {
  return typeof value === 'object' && value !== null ? value : {};
}

function textOf(value: unknown): string | undefined {
  return typeof value === 'string' && value !== '' ? value : undefined;
}
