import type { AppFigures, Apps } from '../wire.ts';
import { ask, Watch } from './ask.ts';
import { add, element, setText } from './dom.ts';
import { count, counted } from './format.ts';
import { column, mountTable, type Column } from './table.ts';

/** An app's totals, or below them those of one of its push services. */
interface Row extends AppFigures {
  kind: 'app' | 'service';
  name: string;
  note: string;
}

const states = [
  'Pending',
  'Sent',
  'Delivered',
  'Opened',
  'Expired',
  'Gone',
  'Failed',
  'Replaced',
  'Cancelled',
];

const columns: readonly Column<Row>[] = [
  {
    title: 'App and push service',
    className: '',
    mount(cell) {
      const [name, note] = [add(cell, 'bdi'), add(cell, 'small')];
      return (row) => {
        cell.dataset.kind = row.kind;
        setText(name, row.name);
        setText(note, row.note);
      };
    },
  },
  column('Subscriptions', 'number', ({ subscriptions }) => count(subscriptions)),
  ...states.map((title) =>
    column<Row>(title, 'number', ({ counts }) => count(counts[title.toLowerCase()] ?? 0)),
  ),
];

/** The panel appears with the first app. */
export function watchApps(): void {
  const showRows = mountTable(element('app-list'), columns);
  const notes = element('app-notes');
  new Watch({
    everyMs: 3_000,
    ask: () => ask<Apps>('apps'),
    show({ apps, more }): void {
      element('apps').hidden = apps.length === 0;
      const rest = `These are the first ${apps.length}. "belfry admin app list" shows all.`;
      setText(notes, more ? rest : '');
      showRows(apps.flatMap(rowsOf));
    },
    fail: ({ message }) => setText(notes, `These figures are old. ${message}`),
  }).start();
}

function rowsOf({ scheduled, services, ...app }: Apps['apps'][number]): Row[] {
  const note = scheduled > 0 ? `${counted(scheduled, 'notification')} scheduled` : '';
  return [
    { ...app, kind: 'app', note },
    ...services.map(({ service, ...figures }): Row => {
      return { ...figures, kind: 'service', name: service || 'Other services', note: '' };
    }),
  ];
}
