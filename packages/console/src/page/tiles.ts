import { spans, type Counts, type History, type Overview, type Step } from '../wire.ts';
import { Chart, type Series } from './chart.ts';
import { add, setText } from './dom.ts';
import { age, count, latency, none, total } from './format.ts';

/** The large figure, the one in the corner, and the line below. */
type Texts = Partial<Record<'value' | 'now' | 'note', string>>;

interface Tile {
  id: string;
  title: string;
  shape: 'bars' | 'line';
  present: (overview: Overview) => Texts;
  past?: (history: History) => Texts;
  plotted: (step: Step) => number | undefined;
  format: (value: number, stepSeconds: number) => string;
}

const rate = (value: number): string => `${count(value)}/s`;

const counter = (name: keyof Counts, title: string): Tile => ({
  id: name,
  title,
  shape: 'bars',
  present: ({ perSecond }) => ({ now: perSecond[name] > 0 ? `${rate(perSecond[name])} now` : '' }),
  past: ({ day, sinceStart }) => ({
    value: count(day[name]),
    note: `${count(sinceStart[name])} since the start`,
  }),
  plotted: (step) => step[name],
  format: (value, seconds) =>
    value >= seconds ? rate(value / seconds) : `${count(value)} in ${age(seconds)}`,
});

const timer = (name: 'accept' | 'delivery', title: string): Tile => ({
  id: `${name}-latency`,
  title,
  shape: 'line',
  present: ({ [name]: recent }) => ({ now: recent ? `${latency(recent.p99)} now` : '' }),
  past: ({ day: { [name]: day } }) => ({
    value: latency(day?.p99),
    note: day ? `median ${latency(day.p50)}` : 'nothing measured',
  }),
  plotted: (step) => step[name]?.p99,
  format: latency,
});

const tiles: readonly Tile[] = [
  counter('accepted', 'Accepted'),
  counter('delivered', 'Delivered'),
  counter('expired', 'Expired'),
  counter('refused', 'Refused'),
  {
    id: 'connections',
    title: 'Connections now',
    shape: 'line',
    present({ connections, incomplete }): Texts {
      const { websocket = 0, simplepush = 0, ...http } = connections;
      const note = `${count(total(http))} HTTP, ${count(websocket + simplepush)} WS`;
      const value = count(total(connections));
      return incomplete
        ? { value: `${value}+`, note: 'not known for every node' }
        : { value, note };
    },
    plotted: (step) => step.connections,
    format: count,
  },
  {
    id: 'backlog',
    title: 'Backlog now',
    shape: 'line',
    present({ backlog }): Texts {
      if (!backlog) return { value: none, note: 'not known' };
      const note = backlog.messages > 0 ? `oldest ${age(backlog.oldestSeconds)}` : 'nothing waits';
      return { value: count(backlog.messages), note };
    },
    plotted: (step) => step.backlog,
    format: count,
  },
  timer('accept', 'Time to accept, p99'),
  timer('delivery', 'Time to deliver, p99'),
];

interface Tiles {
  showOverview: (overview: Overview) => void;
  showHistory: (history: History) => void;
}

/** Adds the figures of the whole cluster to `parent`. */
export function mountTiles(parent: Element): Tiles {
  const mounted = tiles.map((tile) => {
    const card = Object.assign(add(parent, 'article', 'card'), { id: tile.id });
    add(card, 'h3', '', tile.title);
    const figures = add(card, 'div', 'figures');
    const fields = {
      value: add(figures, 'p', 'value', none),
      now: add(figures, 'p', 'now'),
      note: add(card, 'p', 'note'),
    };
    const write = (texts: Texts = {}): void => {
      for (const [name, text] of Object.entries(texts)) setText(fields[name as keyof Texts], text);
    };
    return { tile, write, chart: new Chart(card, tile.shape) };
  });
  return {
    showOverview(overview): void {
      for (const { tile, write } of mounted) write(tile.present(overview));
    },
    showHistory(history): void {
      for (const { tile, write, chart } of mounted) {
        write(tile.past?.(history));
        chart.show(seriesOf(tile, history));
      }
    },
  };
}

function seriesOf(tile: Tile, { span, now, steps }: History): Series {
  const { stepSeconds, steps: length } = spans[span];
  const stepMs = stepSeconds * 1_000;
  const beganAt = (Math.floor(now / stepMs) - length + 1) * stepMs;
  const known = new Map(steps.map((step) => [step.beganAt, tile.plotted(step)]));
  return {
    beganAt,
    stepSeconds,
    values: Array.from({ length }, (_, index) => known.get(beganAt + index * stepMs)),
    format: (value) => tile.format(value, stepSeconds),
  };
}
