// Everything that the core keeps is the result of a query: a function that is computed once for its arguments, and kept
// for as long as the objects among them live. Those hang off a file or a crate, so dropping that drops its results.
//
// A query opens a frame, runs, and closes it. While it is open, the frame records whether the build was read, and
// whether the work came back to a query that is still open. Depth is counted on the way. Before the engine's stack can
// fill up, the innermost query is deferred: the stack unwinds with the frames left open, that query runs from the
// bottom, and those around it then start again and find its result. So a query must be safe to start again.
import { LimitError, LIMITS } from './numbers/limits';
import { Cancelled, Needed, type Request, Unwind } from './request';

/** In levels of an expression, which take up to a kilobyte each. A default stack has 984. */
const DEEPEST_STACK = 700;
/** Each query may take the nesting limit, and some more for the lookups at the bottom of that. */
const OWN_DEPTH = LIMITS.nesting.value + 40;
const QUERY_DEPTH = 6;
const MOST_STALLS = 200;
const MOST_REENTRIES = 2000;

/** Whether a result rests on the target or the features, or beyond those on what a build script wrote when it last ran. */
export type BuildRead = boolean | 'last-build';

export function strongest(reads: readonly (BuildRead | undefined)[]): BuildRead {
  return reads.includes('last-build') ? 'last-build' : reads.includes(true);
}

/** Holds an object only for as long as something else does. */
class Table {
  private objects: WeakMap<object, unknown> | undefined;
  private others: Map<unknown, unknown> | undefined;

  get(key: unknown): unknown {
    return isObject(key) ? this.objects?.get(key) : this.others?.get(key);
  }

  set<Value>(key: unknown, value: Value): Value {
    if (isObject(key)) (this.objects ??= new WeakMap()).set(key, value);
    else (this.others ??= new Map()).set(key, value);
    return value;
  }
}

function isObject(key: unknown): key is object {
  return (typeof key === 'object' && key !== null) || typeof key === 'function';
}

/** A result with more to it than its value. The others are kept as they are. */
class Memo {
  constructor(
    readonly value: unknown,
    readonly readsBuild: BuildRead = false,
    readonly isThrown = false,
    /** It rests on a partial result of this query, and is forgotten when that one closes. */
    readonly head?: Frame,
  ) {}
}

const NOTHING = new Memo(undefined);

interface Binding {
  readonly variable: object;
  readonly value: unknown;
  readonly frame: Frame | undefined;
  readonly outer: Binding | undefined;
}

/** An open query. */
class Frame {
  readonly parent = context.frame;
  readonly level: number = (this.parent?.level ?? 0) + 1;
  readonly bindings = context.bindings;
  /** The depth at which it began. */
  base = 0;
  /** How many queries it has asked in this run and in the last, and how often in a row those were as many. */
  asks = 0;
  lastAsks = 0;
  stalls = 0;
  /** How often the work within it has run it again. */
  reentries = 0;
  /** The outermost query whose partial result it has seen, and the closed ones that have seen its own. */
  head: Frame | undefined;
  provisional: Frame[] | undefined;

  constructor(
    readonly table: Table,
    readonly key: unknown,
    readonly compute: () => unknown,
  ) {}

  close(value: unknown, isThrown: boolean): void {
    const { head } = this;
    const plain = value === undefined ? NOTHING : value;
    const isPlain = !isThrown && !head && !context.readsBuild;
    this.table.set(this.key, isPlain ? plain : new Memo(value, context.readsBuild, isThrown, head));
    this.forgetProvisional();
    if (head) (head.provisional ??= []).push(this);
  }

  restart(): void {
    this.stalls = this.asks === this.lastAsks ? this.stalls + 1 : 0;
    [this.lastAsks, this.asks] = [this.asks, 0];
  }

  forgetProvisional(): void {
    for (const { table, key } of this.provisional ?? []) table.set(key, undefined);
    this.provisional = undefined;
  }

  abandon(): void {
    this.table.set(this.key, undefined);
    this.forgetProvisional();
  }
}

class Deferred extends Unwind {
  constructor(readonly frame: Frame) {
    super();
  }
}

/** The one ambient state of the core. */
const context = {
  request: undefined as Request | undefined,
  frame: undefined as Frame | undefined,
  bindings: undefined as Binding | undefined,
  readsBuild: false as BuildRead,
  depth: 0,
  /** The depth at which the outermost query began. */
  floor: 0,
};

/** Records what the work under way rests on. */
export function readBuild(read: BuildRead = true): void {
  if (read && context.readsBuild !== 'last-build') context.readsBuild = read;
}

export function hasReadBuild(): BuildRead {
  return context.readsBuild;
}

export function checkCancelled(): void {
  if (context.request?.isCancelled?.()) throw new Cancelled();
}

/** Counts stack that the work under way takes, until the `nested`, `tracked` or query around it ends. */
export function takeStack(levels: number): void {
  const { frame } = context;
  checkCancelled();
  const depth = (context.depth += levels);
  if (depth - (frame?.base ?? 0) > OWN_DEPTH) throw new LimitError('nesting');
  if (frame && depth - context.floor > DEEPEST_STACK) throw new Deferred(frame);
}

/** One step of a recursion whose depth the input decides. */
export function nested<Result>(work: () => Result, levels = 1): Result {
  const { depth } = context;
  try {
    takeStack(levels);
    return work();
  } finally {
    context.depth = depth;
  }
}

/** The same, and it tells whether the work read the build. The work around it is not told. */
export function tracked<Result>(work: () => Result): [Result, BuildRead] {
  const { depth, readsBuild } = context;
  context.readsBuild = false;
  try {
    takeStack(1);
    return [work(), context.readsBuild];
  } finally {
    context.depth = depth;
    context.readsBuild = readsBuild;
  }
}

/** For work that looks at much more than the answer rests on. */
export function untracked<Result>(work: () => Result): Result {
  return tracked(work)[0];
}

/** A value that some work gives to the work within it. A query starts without, unless it `isInherited`. */
export class Variable<Value> {
  constructor(private readonly isInherited = false) {}

  get(): Value | undefined {
    for (let each = context.bindings; each && (this.isInherited || each.frame === context.frame); each = each.outer)
      if (each.variable === this) return each.value as Value;
    return undefined;
  }

  with<Result>(value: Value, work: () => Result): Result {
    const { bindings: outer, frame, depth } = context;
    context.bindings = { variable: this, value, frame, outer };
    try {
      takeStack(2);
      return work();
    } finally {
      context.bindings = outer;
      context.depth = depth;
    }
  }
}

function run(frame: Frame): void {
  const { frame: outer, bindings, readsBuild, depth } = context;
  context.frame = frame;
  context.bindings = frame.bindings;
  context.readsBuild = false;
  frame.base = depth;
  try {
    takeStack(QUERY_DEPTH);
    // What it deferred belongs to something that it makes anew each time, so it never finds the result.
    if (frame.stalls > MOST_STALLS) throw new LimitError('nesting');
    frame.close(frame.compute(), false);
  } catch (error) {
    if (!(error instanceof Unwind || error instanceof RangeError)) return frame.close(error, true);
    if (!(error instanceof Deferred)) frame.abandon();
    throw error;
  } finally {
    context.frame = outer;
    context.bindings = bindings;
    context.readsBuild = readsBuild;
    context.depth = depth;
  }
}

/** Runs the outermost query, and before it those that it defers. */
function runOutermost(outermost: Frame): void {
  context.floor = context.depth;
  let frame: Frame | undefined = outermost;
  while (frame) {
    try {
      run(frame);
      frame = frame.parent;
      frame?.restart();
    } catch (error) {
      if (error instanceof Deferred) frame = error.frame;
      else {
        for (; frame; frame = frame.parent) frame.abandon();
        throw error;
      }
    }
  }
}

function seePartial(head: Frame): void {
  for (let each = context.frame; each && each.level > head.level; each = each.parent) {
    if (each.head && each.head.level <= head.level) return;
    each.head = head;
  }
}

function recalled(known: unknown): unknown {
  if (!(known instanceof Memo)) return known;
  readBuild(known.readsBuild);
  if (known.head) seePartial(known.head);
  if (known.isThrown) throw known.value;
  return known.value;
}

export interface QueryOptions<Args extends unknown[], Result> {
  /** What tells its results apart, the owner first. By default, the parameters that `compute` declares. */
  readonly keys?: (...args: Args) => readonly unknown[];
  /** What it gives to the work within it that asks for it again. Without one it runs again, as deep as that goes. */
  readonly cycle?: (...args: Args) => Result;
  /** That is the true answer there, so what rests on it is kept. */
  readonly isCycleSound?: boolean;
}

export interface Query<Args extends unknown[], Result> {
  (...args: Args): Result;
  /** The result that is kept under some keys, if there is one. */
  peek(...keys: unknown[]): Result | undefined;
}

export function query<Args extends unknown[], Result>(
  compute: (...args: Args) => Result,
  { keys, cycle, isCycleSound }: NoInfer<QueryOptions<Args, Result>> = {},
): Query<Args, Result> {
  const root = new Table();
  const tableOf = (path: readonly unknown[], last: number): Table => {
    let table = root;
    for (let index = 0; index < last; index++)
      table = (table.get(path[index]) as Table | undefined) ?? table.set(path[index], new Table());
    return table;
  };
  const ask = (...args: Args): Result => {
    const path = keys ? keys(...args) : args;
    const last = (keys ? path.length : compute.length) - 1;
    const [table, key] = [tableOf(path, last), path[last]];
    const known = table.get(key);
    if (context.frame) context.frame.asks++;
    if (known instanceof Frame) {
      // One that asks for itself twice would otherwise take exponential time to reach the nesting limit.
      if (!cycle && ++known.reentries > MOST_REENTRIES) throw new LimitError('nesting');
      if (!cycle) return nested(() => compute(...args), QUERY_DEPTH);
      if (!isCycleSound) seePartial(known);
      return cycle(...args);
    }
    if (known !== undefined) return recalled(known) as Result;
    const frame = table.set(key, new Frame(table, key, () => compute(...args)));
    (frame.parent ? run : runOutermost)(frame);
    return recalled(table.get(key)) as Result;
  };
  ask.peek = (...path: unknown[]): Result | undefined => {
    const known = tableOf(path, path.length - 1).get(path.at(-1));
    return known instanceof Frame ? undefined : (recalled(known) as Result | undefined);
  };
  return ask;
}

/** It owns the results that are too large to keep for longer. */
export function currentRequest(): Request {
  return context.request ?? {};
}

export function serve<Result>(request: Request, work: () => Result): Result {
  const outer = context.request;
  context.request = request;
  try {
    return untracked(work);
  } finally {
    context.request = outer;
  }
}

/** Serves a request again and again, until every file that it needs has been read. */
export async function untilRead<Result>(work: () => Result, request: Request = {}): Promise<Result> {
  for (;;) {
    try {
      return serve(request, work);
    } catch (error) {
      if (!(error instanceof Needed)) throw error;
      await Promise.all(error.reads);
    }
  }
}
