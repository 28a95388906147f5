import { bodyOf, flagBits, isA, nameOf } from '../../eval';
import type { Node } from '../../syntax/ast';
import { definedValue } from '../selection/for-command';
import { isLoose, passageOf } from '../selection/passage';
import { type Role, roleOfName } from '../selection/roles';
import type { Target } from '../selection/target';
import { literalIn } from '../selection/written-number';
import { operandRadix } from '../selection/written-radix';
import { clueAround, cluesOfUses, clueWithin, FLOAT_NAME, nameIn, strongest } from './clues';

/** What a number is for, going by its name, by how it is made and by what is done with it. */
export interface Usage {
  readonly role?: Role;
  /** The radix that its author wrote it in. */
  readonly radix: number;
  /** The type of the float that it is the bits of. */
  readonly float?: string;
  /** It is only a part of those bits, or only its name says so. */
  readonly isGuess?: boolean;
}

/** Where no clue is, a definition or a comment gets the general view. In other code a decimal counts, and a byte is a code. */
function usualRole(
  { subject, placement }: Target,
  radix: number,
  value: bigint,
  parents: readonly Node[],
): Role | undefined {
  const { kind = placement === 'unread' ? 'macro' : 'let' } = parents.at(-1) ?? {};
  const isDefinition =
    kind === 'let' || kind === 'statement' || (kind === 'constItem' && (radix === 10 || value > 0xffn));
  if (radix === 8 || (isDefinition && !isA(subject.type, 'pointerSized'))) return undefined;
  return radix === 16 ? 'code' : 'count';
}

export function usageOf(given: Target, value: bigint): Usage {
  const target = definedValue(given);
  // Among a macro's arguments, it is the expansion that tells.
  const own = { ...target, body: target.subject.body, expr: target.expr ?? target.subject.expr };
  const { expr, parents, body, decl } = (target.expr && !isLoose(target) && passageOf(target).occurrences[0]) || own;
  const owner = parents.at(-2);
  const written = expr ?? (owner?.kind === 'variant' ? owner.discriminant : undefined);
  if (!written) return { radix: 10, role: owner?.kind === 'binding' ? (roleOfName(nameIn(owner)) ?? 'count') : 'code' };
  const [meaning, parent] = [body?.meanings.get(written), parents.at(-1)];
  const isValueOfItem =
    decl?.item.kind === 'constItem' && parents.every(({ kind }) => /^(constItem|paren|cast|unary|block)$/.test(kind));
  const constant = meaning?.kind === 'constant' ? meaning.decl : isValueOfItem && decl;
  const name = constant ? constant.entry.name : nameIn(parent?.kind === 'let' ? parent.pattern : undefined);
  const radix = operandRadix(written, body);
  // `const FLAGS: usize = 4` is where a packet has its flags.
  const isOffset =
    radix === 10 &&
    nameOf(target.subject.type) === 'usize' &&
    roleOfName(name) === 'bits' &&
    literalIn(constant ? bodyOf(constant)?.root : written);
  const clue = strongest([
    ...(isOffset ? [] : [roleOfName(name), clueWithin(written, body)]),
    clueAround(written, parents, body),
    ...(constant ? cluesOfUses(constant) : []),
  ]);
  if (typeof clue === 'object') return { radix, role: clue.isGuess ? 'bits' : 'code', ...clue };
  if ((constant && flagBits(constant)) || (radix === 2 && clue !== 'char')) return { radix, role: 'bits' };
  const float = radix === 16 && clue !== 'bits' ? FLOAT_NAME.exec(name.toLowerCase())?.[1] : undefined;
  return float
    ? { radix, role: 'code', float, isGuess: true }
    : { radix, role: clue ?? usualRole(target, radix, value, parents) };
}
