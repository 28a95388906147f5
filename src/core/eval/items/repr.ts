import { isIntName } from '../../numbers/integer';
import { both, either, type Truth, truthOf } from '../../project/cfg';
import { query } from '../../query';
import type { Meta } from '../../syntax/attributes';
import { rewriting } from '../names/attributes';
import type { Decl } from '../names/scope';
import { stdPathOf } from '../names/std-items';
import { con, fresh, type Type } from '../types/type';

/** What the `#[repr]` attributes of a type say. */
export interface Repr {
  readonly isC: boolean;
  readonly isTransparent: boolean;
  readonly integer?: string;
  /** The most that a field is aligned to. */
  readonly packed?: number;
  /** The least that the whole is aligned to. */
  readonly align?: number;
}

export const PLAIN_REPR: Repr = { isC: false, isTransparent: false };

function amountOf({ items }: Meta): number | undefined {
  const [only, more] = items ?? [];
  return only?.value?.form === 'int' && !more ? Number(only.value.value) : undefined;
}

/** Nothing where it differs between builds, or is not understood. */
export const reprOf = query((decl: Decl): Repr | undefined => {
  if (stdPathOf(decl)) return undefined;
  let repr = PLAIN_REPR;
  for (const { path, items, when } of decl.attributes) {
    const applies = path === 'repr' && truthOf(when, decl.assumptions);
    if (applies === 'maybe' || (applies && !items)) return undefined;
    for (const hint of (applies && items) || []) {
      const amount = hint.path === 'packed' && !hint.items ? 1 : amountOf(hint);
      if (hint.path === 'C') repr = { ...repr, isC: true };
      else if (hint.path === 'transparent') repr = { ...repr, isTransparent: true };
      else if (isIntName(hint.path)) repr = { ...repr, integer: hint.path };
      else if (hint.path === 'packed' && amount) repr = { ...repr, packed: amount };
      else if (hint.path === 'align' && amount) repr = { ...repr, align: Math.max(amount, repr.align ?? 1) };
      else if (hint.path !== 'Rust') return undefined;
    }
  }
  return repr;
});

export function discriminantType(decl: Decl): Type {
  const repr = reprOf(decl);
  const doubt =
    rewriting(decl, decl.scope) ??
    (repr ? undefined : { reason: `the \`repr\` of \`${decl.entry.name}\` depends on \`cfg_attr\`` });
  return doubt ? fresh('int', doubt) : con(repr?.integer ?? 'isize');
}

/** The least size of a `repr(C)` enum: that of C's `int`, except on the targets whose C has short enums. */
export function cEnumSize({ assumptions }: Decl): number | undefined {
  const isAny = (key: string, values: string): Truth =>
    truthOf(
      { kind: 'any', parts: values.split(' ').map((value) => ({ kind: 'option', key: `${key}=${value}` })) },
      assumptions,
    );
  const isBareArm = both(isAny('target_arch', 'arm'), isAny('target_os', 'none nuttx rtems vexos'));
  const [isShort, isNarrow] = [either(isBareArm, isAny('target_arch', 'hexagon')), isAny('target_arch', 'avr msp430')];
  if (isShort === 'maybe' || isNarrow === 'maybe') return undefined;
  if (isShort) return 1;
  return isNarrow ? 2 : 4;
}
