import type { ControlHandlers, ResponseOf } from '@belfry/cluster';
import type { Controlled } from './controlled.ts';
import { Peers } from './peers.ts';

type States = NonNullable<ResponseOf<'RecallDestination'>['states']>;

export function destinationHandlers(
  node: Controlled,
): Pick<ControlHandlers, 'InspectDestination' | 'RecallDestination'> {
  const statesHere = (name: string): States =>
    node.reports().flatMap((report) => {
      const state = report.stateOf(name);
      if (!state) return [];
      const { at: failedAt, result: failure, reason } = state.lastFailure ?? {};
      const { sender } = report;
      return { ...state, node: node.control.self.name, sender, failedAt, failure, reason };
    });

  return {
    RecallDestination: ({ name }) => ({ states: statesHere(name) }),

    async InspectDestination({ name }): Promise<ResponseOf<'InspectDestination'>> {
      const peers = await Peers.find(node);
      const others = [...(await peers.ask('RecallDestination', { name })).values()];
      const states = [...statesHere(name), ...others.flatMap((answer) => answer.states)];
      return { states, warnings: peers.warnings };
    },
  };
}
