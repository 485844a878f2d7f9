import { idOf, Problem, tokensMatch, unquoted } from '@belfry/protocol';
import { invitationBatcher, type Batcher, type Database } from '@belfry/store';

/** They are read at each use, since a token can be reloaded. */
export interface GateSettings {
  subscribeToken: string | undefined;
  inviteOnly: boolean;
}

/** What a client has shown. It holds no token, as a socket keeps it for all its life. */
export interface Pass {
  readonly hasSubscribeToken: boolean;
  /** The ids that its other tokens would have as invitations. */
  readonly invitationIds: readonly string[];
}

const noPass: Pass = { hasSubscribeToken: false, invitationIds: [] };

/** Decides who may subscribe. No answer is remembered, so a revocation holds on all nodes at once. */
export class Gate {
  readonly #settings: GateSettings;
  readonly #invitations: Batcher<string, boolean>;

  constructor(database: Database, settings: GateSettings) {
    this.#settings = settings;
    this.#invitations = invitationBatcher(database);
  }

  /** Whether anyone may subscribe. */
  get open(): boolean {
    return !this.#settings.inviteOnly && this.#settings.subscribeToken === undefined;
  }

  passOf(...shown: (string | undefined)[]): Pass {
    const tokens = shown.filter((token) => token !== undefined);
    if (tokens.length === 0) return noPass;
    const { subscribeToken } = this.#settings;
    const others = tokens.filter((one) => !subscribeToken || !tokensMatch(one, subscribeToken));
    return {
      hasSubscribeToken: others.length < tokens.length,
      invitationIds: others.map((token) => idOf('invitation', unquoted(token))),
    };
  }

  /** Throws unless the client may subscribe. Returns the id of its invitation, if it has one. */
  async admit({ hasSubscribeToken, invitationIds }: Pass): Promise<string | undefined> {
    for (const id of invitationIds) if (await this.#invitations.add(id)) return id;
    if (hasSubscribeToken || this.open) return undefined;
    throw notAdmitted(invitationIds.length > 0);
  }
}

export function notAdmitted(showedToken: boolean): Problem {
  const detail = showedToken
    ? 'That is not the subscribe token, nor a valid invitation. Ask the operator for a new one.'
    : 'Give an invitation or the subscribe token of this service, as "Authorization: Bearer <token>" or ?token=<token>.';
  return new Problem('subscribe_token_required', detail, {
    headers: { 'www-authenticate': 'Bearer' },
  });
}
