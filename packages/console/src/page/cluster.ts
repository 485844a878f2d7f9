import type { History, Overview } from '../wire.ts';
import { ask, Watch } from './ask.ts';
import { element, setBadge, setText, type Tone } from './dom.ts';
import { age } from './format.ts';
import { conditionOf, mountNodes } from './nodes.ts';
import { mountRefusals } from './refusals.ts';
import { SpanChoice } from './span-choice.ts';
import { mountTiles } from './tiles.ts';

/** Shows the cluster for as long as the page is open, and tells `seen` of each overview. */
export function watchCluster(seen: (overview: Overview) => void): void {
  const tiles = mountTiles(element('tiles'));
  const showNodes = mountNodes();
  const showRefusals = mountRefusals();
  const choice = new SpanChoice(() => past.start());

  const past = new Watch({
    everyMs: 2_000,
    ask: () => ask<History>('history', { span: choice.span }),
    show(history): void {
      setText(element('covered'), coverageOf(history));
      setText(element('history-notes'), history.warnings.join('\n'));
      tiles.showHistory(history);
      showRefusals(history.refusals);
    },
    fail: ({ message }) => setText(element('history-notes'), `The totals are old. ${message}`),
  });

  new Watch({
    everyMs: 1_000,
    // Longer than a node waits for its back ends and its peers.
    patienceMs: 4_000,
    ask: () => ask<Overview>('overview'),
    show(overview): void {
      document.body.classList.remove('stale');
      setBadge(element('health'), ...healthOf(overview));
      setText(element('served-by'), `${overview.version}, seen from ${overview.servedBy}`);
      setText(element('warnings'), overview.warnings.join('\n'));
      choice.settle(Math.max(...overview.nodes.map((node) => node.uptimeSeconds)));
      tiles.showOverview(overview);
      showNodes(overview.nodes);
      seen(overview);
    },
    fail({ message }): void {
      document.body.classList.add('stale');
      setBadge(element('health'), 'bad', 'No answer');
      setText(element('warnings'), `This node does not answer, so the figures are old. ${message}`);
    },
  }).start();
}

function coverageOf({ now, sinceStart }: History): string {
  const seconds = Math.max(0, now - sinceStart.beganAt) / 1_000;
  return `${seconds < 86_400 ? 'Counted from the start,' : 'The start was'} ${age(seconds)} ago`;
}

function healthOf({ nodes, missingServices, warnings }: Overview): [Tone, string] {
  if (missingServices.length > 0) return ['bad', `No ${missingServices.join(' or ')} node`];
  const tones = nodes.map((node) => conditionOf(node)[0]);
  const well = tones.filter((tone) => tone === 'good').length;
  const all = nodes.length === 1 ? '1 node' : `${nodes.length} nodes`;
  if (well === nodes.length) return [warnings.length > 0 ? 'warn' : 'good', `${all} healthy`];
  return [tones.includes('bad') ? 'bad' : 'warn', `Trouble on ${nodes.length - well} of ${all}`];
}
