// Takes out of a signature what inference has no use for: lifetimes, allocators, names and unstable bounds.
import { cut, isGroup, joined, print, split, type Token, type Tokens, UNLISTED } from './signature-tokens';

const ALLOCATOR = `${UNLISTED}alloc::Allocator`;
const GLOBAL = `${UNLISTED}alloc::Global`;
/** `SliceIndex` is stable, but its impl for `usize` is on a page that is left out. */
const IDLE_BOUNDS = new Set(['marker::Sized', 'slice::SliceIndex']);

const isLifetime = (token: Token | undefined): boolean => typeof token === 'string' && token.startsWith("'");
const prefixed = (prefix: string, tokens: Tokens): Tokens => (tokens.length > 0 ? [prefix, ...tokens] : []);

function angled(parts: readonly Tokens[]): Tokens {
  const inside = joined(parts, ',');
  return inside.length > 0 ? [{ open: '<', inside }] : [];
}

/** A declaration, cut around its generic parameters. */
export interface Header {
  /** Up to the name, or `impl`. */
  readonly lead: Tokens;
  readonly generics: readonly Tokens[];
  readonly rest: Tokens;
  readonly predicates: readonly Tokens[];
}

export function readHeader(tokens: Tokens): Header {
  const [main, clause] = cut(tokens, 'where');
  const keyword = main.findIndex((token) => /^(impl|fn|struct|enum|union|trait|type)$/.test(print([token])));
  const at = keyword < 0 ? main.length : keyword + (main[keyword] === 'impl' ? 1 : 2);
  const list = main[at];
  return {
    lead: main.slice(0, at),
    generics: isGroup(list, '<') ? split(list.inside, ',') : [],
    rest: main.slice(isGroup(list, '<') ? at + 1 : at),
    predicates: split(clause, ','),
  };
}

export class Trimmer {
  constructor(private readonly allocators: readonly Token[] = [GLOBAL]) {}

  /** The trimmer for a declaration and its members. */
  within({ generics, predicates }: Header): Trimmer {
    const declared = [...generics, ...predicates].filter((part) => part.includes(ALLOCATOR) || part.includes(GLOBAL));
    return new Trimmer([...this.allocators, ...declared.flatMap((part) => part.slice(0, 1))]);
  }

  type(tokens: Tokens): Tokens {
    const at = tokens.findIndex((token) => token === 'dyn' || token === 'impl');
    if (at < 0) return this.plain(tokens);
    return [...this.plain(tokens.slice(0, at + 1)), ...this.bounds(tokens.slice(at + 1))];
  }

  bounds(tokens: Tokens): Tokens {
    const bounds = split(tokens, '+').map((bound) =>
      this.type(bound.filter((token) => !/^(~|const|\[const\])$/.test(print([token])))),
    );
    // `?Sized`, `use<..>` and private traits do not start with a path.
    const isKept = ([first]: Tokens): boolean =>
      typeof first === 'string' && /^\w+::/.test(first) && !IDLE_BOUNDS.has(first);
    return joined(bounds.filter(isKept), '+');
  }

  /** A name with its bounds and its default, as in a list of generic parameters. */
  bounded(tokens: Tokens): Tokens {
    const [declared, value] = cut(tokens, '=');
    const [name, bounds] = cut(declared, ':');
    const kept = name[0] === 'const' ? bounds : this.bounds(bounds);
    return [...this.type(name), ...prefixed(':', kept), ...prefixed('=', this.type(value))];
  }

  generics({ generics }: Header): Tokens {
    return angled(generics.filter(([name]) => !this.isDropped(name)).map((param) => this.bounded(param)));
  }

  where({ predicates }: Header): Tokens {
    const kept = predicates
      .filter(([subject]) => !this.isDropped(subject))
      .map((predicate) => this.bounded(predicate))
      .filter((predicate) => predicate.includes(':'));
    return prefixed('where', joined(kept, ','));
  }

  parameters(tokens: Tokens): Tokens {
    const parameters = split(tokens, ',').map((parameter) => {
      const [name, type] = cut(parameter, ':');
      return type.length > 0 ? [name.includes('self') ? 'self' : '_', ':', ...this.type(type)] : this.type(name);
    });
    return [{ open: '(', inside: joined(parameters, ',') }];
  }

  private isDropped(token: Token | undefined): boolean {
    return token === undefined || isLifetime(token) || this.allocators.includes(token);
  }

  private plain(tokens: Tokens): Tokens {
    return tokens.flatMap((token, at): Tokens => {
      if (typeof token === 'string') return isLifetime(token) || token === 'for' ? [] : [token];
      const parts = split(token.inside, ',');
      if (token.open === '<')
        return angled(
          parts.filter((part) => part.length > 1 || !this.isDropped(part[0])).map((part) => this.type(part)),
        );
      const inside = joined(
        parts.map((part) => this.type(part)),
        ',',
      );
      const isCall =
        /\w$/.test(print(tokens.slice(0, at))) && !/^(mut|const|'\w+)$/.test(print(tokens.slice(at - 1, at)));
      if (token.open !== '(' || parts.length !== 1 || isCall) return [{ open: token.open, inside }];
      if (token.inside.at(-1) === ',') return [{ open: '(', inside: [...inside, ','] }];
      // `&(dyn Trait + 'a)` needs no brackets once it has one bound.
      return inside[0] === 'dyn' && !inside.includes('+') ? inside : [{ open: '(', inside }];
    });
  }
}
