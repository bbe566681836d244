/** How many of a sampler's proposals were taken. */
export interface Tally {
  accepted: number;
  proposed: number;
}

/** By the name of the move. */
export type Acceptance = Record<string, Tally>;

/** Where a move counts its proposals. Without `acceptance`, as during the warm-up, they are not kept. */
export function tallyOf({ acceptance = {} }: { acceptance?: Acceptance }, move: string): Tally {
  acceptance[move] ??= { accepted: 0, proposed: 0 };
  return acceptance[move];
}

/** Counts one proposal, and hands its outcome back. */
export function record(tally: Tally, isAccepted: boolean): boolean {
  tally.proposed++;
  if (isAccepted) tally.accepted++;
  return isAccepted;
}
