// A request runs straight through, unless it is cancelled or lacks a file. Either unwinds it to `untilRead`.

/** What the asker of a request can do while it runs. */
export interface Request {
  readonly isCancelled?: () => boolean;
  /** Told now and then what share of its steps an evaluation has taken. */
  readonly progress?: (share: number) => void;
}

/** Ends all open work, of which nothing is kept. It is no `Error`, which would record the stack each time. */
export abstract class Unwind implements Error {
  readonly name = 'Unwind';
  readonly message = 'The work was left unfinished.';
}

export class Cancelled extends Unwind {}

/** Asks for a wait, for files that cannot be read on the spot. */
export class Needed extends Unwind {
  constructor(readonly reads: readonly Promise<unknown>[]) {
    super();
  }
}

/** Runs `read` on each, and asks for all that they lack at once. */
export function readAll<Item, Result>(items: readonly Item[], read: (item: Item) => Result): Result[] {
  const reads: Needed['reads'][] = [];
  const results = items.flatMap((item) => {
    try {
      return [read(item)];
    } catch (error) {
      if (!(error instanceof Needed)) throw error;
      reads.push(error.reads);
      return [];
    }
  });
  if (reads.length > 0) throw new Needed(reads.flat());
  return results;
}
