/** The urgent or the bulk work of one holder for one destination. Lines take turns. */
export interface Line {
  /** An origin, or an app at a provider. It is never empty. */
  destination: string;
  urgent: boolean;
  holder: number;
}

/** How many jobs a line may begin now. */
export interface Share extends Line {
  room: number;
}
