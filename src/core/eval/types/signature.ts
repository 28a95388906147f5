import { query } from '../../query';
import { type Con, con, fresh, lengthType, type Type } from './type';

/**
 * The notation of the method tables: `map<B, F>(self, F) -> Map<Self, F> where F = fn(Item) -> B`.
 * `Self`, `Item` and single capitals are parameters. A bound `T: Sum<Item>` names a row of the trait table.
 */
export interface Signature {
  /** The parameters that a turbofish sets, in order. */
  readonly generics: readonly string[];
  readonly receiver?: 'self' | '&self' | '&mut self';
  /** Absent for a constant. */
  readonly params?: readonly Con[];
  readonly returns: Con;
  /** Each is the trait's name, applied to the subject and the trait's arguments. */
  readonly bounds: readonly Con[];
}

class Reader {
  private readonly tokens: string[];

  constructor(private readonly text: string) {
    this.tokens = (text.match(/(?:&mut |&)?self\b|&mut|->|\w+(?::\w+)?|\S/g) ?? []).reverse();
  }

  peek(): string {
    return this.tokens.at(-1) ?? '';
  }

  take(): string {
    const token = this.tokens.pop();
    if (token === undefined) throw new Error(`The signature \`${this.text}\` ends too soon.`);
    return token;
  }

  accept(token: string): boolean {
    return this.peek() === token && this.take() === token;
  }

  list(closer: string): Con[] {
    const items: Con[] = [];
    while (!this.accept(closer)) {
      items.push(this.type());
      this.accept(',');
    }
    return items;
  }

  result(): Con {
    return this.accept('->') ? this.type() : con('tuple');
  }

  type(): Con {
    const token = this.take();
    if (token === '&' || token === '&mut') return con(token, this.type());
    if (token === '(') return con('tuple', ...this.list(')'));
    if (token === 'fn' && this.accept('(')) return con('fn', ...this.list(')'), this.result());
    if (token === '[') {
      const item = this.type();
      this.accept(';');
      const length = this.list(']');
      return con(length.length > 0 ? 'array' : 'slice', item, ...length);
    }
    if (/^\d/.test(token)) return lengthType(Number(token));
    return con(token, ...(this.accept('<') ? this.list('>') : []));
  }
}

export const template = query((text: string): Con => new Reader(text).type());

/** Parses what follows the name. */
export function parseSignature(text: string): Signature {
  const reader = new Reader(text);
  if (reader.accept(':')) return { generics: [], returns: reader.type(), bounds: [] };
  const generics = reader.accept('<') ? reader.list('>').map((generic) => generic.name) : [];
  reader.accept('(');
  const receiver = reader.peek().endsWith('self') ? (reader.take() as Signature['receiver']) : undefined;
  reader.accept(',');
  const params = reader.list(')');
  const returns = reader.result();
  const bounds: Con[] = [];
  while (reader.accept('where') || reader.accept(',')) {
    const subject = reader.type();
    const trait = reader.take() === '=' ? con('=', reader.type()) : reader.type();
    bounds.push(con(trait.name, subject, ...trait.args));
  }
  return { generics, receiver, params, returns, bounds };
}

/** Types that a signature derives from another, and the trait that tells each: `Item<I>`, `Unsigned<Self>`. */
const PROJECTIONS = new Map([
  ['Item', 'Iterator'],
  ['Into', 'IntoIterator'],
  ['Target', 'Reference'],
  ['Signed', 'Signed'],
  ['Unsigned', 'Unsigned'],
  ['Bytes', 'Bytes'],
]);

/** Makes a type from a template. Parameters come from `types`, and new ones are added to it. */
export function fillTemplate(
  pattern: Type,
  types: Map<string, Type>,
  require: (trait: string, subject: Type, result: Type) => void,
): Type {
  if (pattern.kind === 'var') return pattern;
  const { name } = pattern;
  const args = pattern.args.map((arg) => fillTemplate(arg, types, require));
  const trait = PROJECTIONS.get(name);
  if (!trait && !/^([A-Z]|Self)$/.test(name)) return con(name, ...args);
  const known = args.length === 0 && types.get(name);
  if (known) return known;
  const type = fresh();
  if (args.length === 0) types.set(name, type);
  const subject = args[0] ?? types.get('Self');
  if (trait && subject) require(trait, subject, type);
  return type;
}
