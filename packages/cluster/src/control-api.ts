import { fileURLToPath } from 'node:url';
import { loadSync } from '@grpc/proto-loader';
import type { ControlDefinition } from './generated/belfry/v1/Control.ts';

/** The generated type also takes any string, which is left out. */
export type Method = keyof {
  [Name in keyof ControlDefinition as string extends Name ? never : Name]: true;
};

/** What a caller may give, and what the other side is given, with every default filled in. */
export type RequestOf<M extends Method> = Parameters<ControlDefinition[M]['requestSerialize']>[0];
export type ResponseOf<M extends Method> = Parameters<ControlDefinition[M]['responseSerialize']>[0];
export type ReceivedRequest<M extends Method> = ReturnType<
  ControlDefinition[M]['requestDeserialize']
>;
export type ReceivedResponse<M extends Method> = ReturnType<
  ControlDefinition[M]['responseDeserialize']
>;

export interface ControlSecurity {
  /** Each is accepted. A client gives the first, and the second if that is refused. */
  tokens?: readonly string[];
  /** PEM. A server with these serves TLS. */
  cert?: string;
  key?: string;
  /** PEM. A client with this, or with `cert`, uses TLS. */
  ca?: string;
}

export function loadControlApi(): ControlDefinition {
  const path = fileURLToPath(new URL('../proto/control.proto', import.meta.url));
  const definitions = loadSync(path, { longs: Number, defaults: true });
  return definitions['belfry.v1.Control'] as unknown as ControlDefinition;
}
