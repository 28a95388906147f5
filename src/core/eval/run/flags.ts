import { STEP_BUDGETS } from '../../numbers/limits';
import { truthOf } from '../../project/cfg';
import { query, readBuild } from '../../query';
import { type Expr, plainName } from '../../syntax/ast';
import { bodyOf } from '../infer/bodies';
import { agreed, split, subtracted, truncated } from '../machine/flags';
import { unknown } from '../machine/machine';
import type { Value } from '../machine/values';
import { partsOfScope } from '../names/collector';
import type { Flag } from '../names/crate';
import { isBefore, type Release } from '../names/flags-releases';
import { flagsMacroAround, releasesAround } from '../names/native-macros';
import type { Decl } from '../names/scope';
import { evaluate, expressionSubject } from './evaluate';
import type { Frame } from './frame';

/** The expression that gives a flag of `bitflags!` its bits. */
export function flagBits({ item, container }: Decl): Expr | undefined {
  const isFlag = container && flagsMacroAround(container.scope);
  const outer =
    isFlag && item.kind === 'constItem' && item.value?.kind === 'struct' ? item.value.fields[0]?.value : undefined;
  return outer?.kind === 'struct' ? outer.fields[0]?.value : outer;
}

/** The name that a flag prints as: as it is written, `r#` and all, unless an attribute gives another. */
function printedName({ item, attributes, assumptions, scope }: Decl): string | undefined {
  const given = attributes.findLast(({ path, when }) => path === 'bitflags' && truthOf(when, assumptions));
  if (!given) return item.kind === 'constItem' ? scope.file.slice(item.name) : undefined;
  const [{ path, value } = given] = given.items ?? [];
  return path === 'flag_name' && value?.form === 'string' && !given.when ? value.value || '_' : undefined;
}

const flagsIn = query(
  (impl: Decl): Flag[] | undefined => {
    const flags: Flag[] = [];
    for (const constant of impl.inner.ofKind('const')) {
      const presence = constant.isPresent(impl.assumptions);
      if (!presence) continue;
      const body = presence === true ? bodyOf(constant) : undefined;
      const [value, name] = [flagBits(constant), printedName(constant)];
      const result = body && value && evaluate(expressionSubject(body, value), STEP_BUDGETS.hover);
      if (result?.kind !== 'value' || typeof result.value !== 'bigint' || result.assumption || !name) return undefined;
      readBuild(result.isConfigured);
      flags.push({ name, bits: result.value });
    }
    return flags;
  },
  { cycle: () => undefined },
);

/** The flags of a `bitflags!` type, in the order of their declaration. */
export const flagsOf = query((decl: Decl): Flag[] | undefined => {
  const isOwn = ({ item }: Decl): boolean =>
    item.kind === 'implItem' && !item.trait && item.type !== undefined && plainName(item.type) === decl.entry.name;
  const impl = partsOfScope(decl.scope, decl.entry.name)
    .flatMap((part) => part.ofKind('impl'))
    .find(isOwn);
  return impl && flagsIn(impl);
});

type Intrinsic = (release: Release, bits: bigint, other: bigint, flags: () => readonly Flag[]) => Value;

const pairs = (flags: readonly Flag[]): Value => flags.map(({ name, bits }) => [name === '_' ? '' : name, bits]);

/** The functions that `names/flags-source.ts` leaves without a body. */
const INTRINSICS: Readonly<Record<string, Intrinsic>> = {
  truncated,
  subtracted,
  is_defined: (release, bits, all, flags) => truncated(release, bits, all, flags) === bits,
  is_all: (release, bits, all) => (isBefore(release, '1.3.0') ? all : all | bits) === bits,
  defined_names: (_release, _bits, _other, flags) => pairs(flags()),
  names: (release, bits, _, flags) => pairs(split(release, bits, flags()).named),
  pieces: (release, bits, _, flags) => {
    const { named, rest } = split(release, bits, flags());
    return [...named.map((flag) => flag.bits), ...(rest === 0n ? [] : [rest])];
  },
};

/** Runs one of those for the method of a flags type that calls it. The first impl beside that method has the flags. */
export function callIntrinsic({ body, machine }: Frame, { entry }: Decl, [bits = 0n, other = 0n]: Value[]): Value {
  const { scope } = body.scope.owner?.container as Decl;
  const flags = (): readonly Flag[] => {
    const known = flagsIn(scope.ofKind('impl')[0] as Decl);
    if (!known) throw unknown('not every flag of this type has a known value');
    machine.charge(known.length);
    return known;
  };
  const intrinsic = INTRINSICS[entry.name] as Intrinsic;
  return agreed(releasesAround(scope), (release) => intrinsic(release, bits as bigint, other as bigint, flags));
}
