import { ITERATOR_TYPES } from './iterator-types';
import { partsOf, prune, type Type } from './type';

/** A type as Rust writes it, without paths or lifetimes. */
export function typeText(type: Type): string {
  partsOf(type);
  return write(type);
}

function write(type: Type, isClosure = false): string {
  const known = prune(type);
  if (known.kind === 'var') return { any: '_', int: '{integer}', float: '{float}' }[known.sort];
  if (known.name === 'fn' && isClosure) return '{closure}';
  if (known.abstract) return known.name.replace(/^\w+:|@\d+$/g, '');
  const args = known.args.map((arg) => write(arg, ITERATOR_TYPES.has(known.name)));
  const [first = '', second = ''] = args;
  switch (known.name) {
    case '&':
      return `&${first}`;
    case '&mut':
    case '*const':
    case '*mut':
      return `${known.name} ${first}`;
    case 'impl:Iterator':
      return `impl Iterator<Item = ${first}>`;
    case 'slice':
      return `[${first}]`;
    case 'array':
      return `[${first}; ${second}]`;
    case 'tuple':
      return args.length === 1 ? `(${first},)` : `(${args.join(', ')})`;
    case 'fn':
      return `fn(${args.slice(0, -1).join(', ')}) -> ${args.at(-1) ?? '()'}`;
  }
  const name = known.name.replace(/^(#|\w+:)/, '');
  return args.length > 0 ? `${name}<${args.join(', ')}>` : name;
}
