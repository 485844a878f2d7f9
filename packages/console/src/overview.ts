import { quantilesOf, type Bucket } from './quantiles.ts';
import { countsOf, type Figures, type NodeOverview, type Overview } from './wire.ts';

/* The answer of the control API's `Status`. As in any protobuf message, every field may be absent,
   and a number may come in another type. */

interface NodeStatus {
  name?: string;
  services?: string[];
  state?: string;
  uptimeSeconds?: unknown;
  connections?: Record<string, number>;
  rates?: Record<string, unknown>;
  backEnds?: Record<string, boolean>;
  acceptLatency?: Bucket[];
  deliveryLatency?: Bucket[];
}

export interface ClusterStatus {
  nodes?: NodeStatus[];
  backlog?: { messages?: unknown; receipts?: unknown; oldestSeconds?: unknown } | null;
  warnings?: string[];
  missingServices?: string[];
  lostNodes?: NodeStatus[];
  incomplete?: boolean;
}

type ClusterOverview = Omit<Overview, 'servedBy' | 'version' | 'needsToken' | 'deviceUrl'>;

export function overviewOf(status: ClusterStatus): ClusterOverview {
  const { nodes = [], lostNodes = [], missingServices = [], backlog, warnings = [] } = status;
  return {
    ...figuresOf(nodes),
    nodes: [...nodes, ...lostNodes.map((node) => ({ ...node, state: 'lost' }))].map(nodeOverviewOf),
    missingServices,
    incomplete: status.incomplete ?? false,
    ...(backlog && {
      backlog: {
        messages: numberOf(backlog.messages),
        receipts: numberOf(backlog.receipts),
        oldestSeconds: numberOf(backlog.oldestSeconds),
      },
    }),
    warnings,
  };
}

function nodeOverviewOf(node: NodeStatus): NodeOverview {
  const { name = '', services = [], state = '', backEnds = {} } = node;
  const uptimeSeconds = numberOf(node.uptimeSeconds);
  return { name, services, state, uptimeSeconds, backEnds, ...figuresOf([node]) };
}

function figuresOf(nodes: NodeStatus[]): Figures {
  const connections: Record<string, number> = {};
  for (const [protocol, count] of nodes.flatMap((node) => Object.entries(node.connections ?? {}))) {
    connections[protocol] = (connections[protocol] ?? 0) + count;
  }
  const rate = (name: string): number =>
    nodes.reduce((sum, node) => sum + numberOf(node.rates?.[name]), 0);
  return {
    connections,
    perSecond: countsOf(rate),
    accept: quantilesOf(nodes.flatMap((node) => node.acceptLatency ?? [])),
    delivery: quantilesOf(nodes.flatMap((node) => node.deliveryLatency ?? [])),
  };
}

function numberOf(value: unknown): number {
  return Number(value ?? 0);
}
