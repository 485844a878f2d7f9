import type { NodeOverview } from '../wire.ts';
import { add, element, setBadge, type Tone } from './dom.ts';
import { age, count, latency, none, total } from './format.ts';
import { column, mountTable, type Column } from './table.ts';

const known = (title: string, text: (node: NodeOverview) => string): Column<NodeOverview> =>
  column(title, 'number', (node) =>
    ['unreachable', 'lost'].includes(node.state) ? none : text(node),
  );

const columns: readonly Column<NodeOverview>[] = [
  column('Node', '', (node) => node.name),
  {
    title: 'State',
    className: 'state',
    mount(cell) {
      const badge = add(cell, 'span', 'badge');
      return (node) => setBadge(badge, ...conditionOf(node));
    },
  },
  column('Services', 'words', (node) => node.services.join(', ') || none),
  known('Connections', (node) => count(total(node.connections))),
  known('Accepted/s', (node) => count(node.perSecond.accepted)),
  known('Delivered/s', (node) => count(node.perSecond.delivered)),
  known('Accept p99', (node) => latency(node.accept?.p99)),
  known('Deliver p99', (node) => latency(node.delivery?.p99)),
  known('Uptime', (node) => age(node.uptimeSeconds)),
];

const backEndNames: Readonly<Record<string, string>> = {
  postgres: 'PostgreSQL',
  nats: 'NATS',
  redis: 'Redis',
};

/** A node stays ready without NATS or Redis, but that is no time to show it in green. */
export function conditionOf({ state, backEnds }: NodeOverview): [Tone, string] {
  const down = Object.keys(backEnds).filter((name) => !backEnds[name]);
  const without = down.map((name) => `, no ${backEndNames[name] ?? name}`).join('');
  if (state !== 'ready' && state !== 'draining') return ['bad', state + without];
  return [state === 'ready' && down.length === 0 ? 'good' : 'warn', state + without];
}

export function mountNodes(): (nodes: NodeOverview[]) => void {
  return mountTable(element('nodes'), columns);
}
