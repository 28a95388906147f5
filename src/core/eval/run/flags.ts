import { STEP_BUDGETS } from '../../numbers/limits';
import { query, readBuild } from '../../query';
import { type Expr, plainName } from '../../syntax/ast';
import { bodyOf } from '../infer/bodies';
import type { Flag } from '../names/crate';
import { flagsMacroAround } from '../names/native-macros';
import type { Decl } from '../names/scope';
import { partsOfScope } from '../names/collector';
import { evaluate, expressionSubject } from './evaluate';

/** The expression that gives a flag of `bitflags!` its bits. */
export function flagBits({ item, container }: Decl): Expr | undefined {
  const isFlag = container && flagsMacroAround(container.scope);
  return isFlag && item.kind === 'constItem' && item.value?.kind === 'struct' ? item.value.fields[0]?.value : undefined;
}

/** The named flags of a `bitflags!` type, in the order of their declaration. */
export const flagsOf = query((decl: Decl): Flag[] | undefined => {
  const isOwn = (impl: Decl): boolean =>
    impl.item.kind === 'implItem' &&
    !impl.item.trait &&
    impl.item.type !== undefined &&
    plainName(impl.item.type) === decl.entry.name;
  const impl = partsOfScope(decl.scope, decl.entry.name)
    .flatMap((part) => part.ofKind('impl'))
    .find(isOwn);
  const flags: Flag[] = [];
  for (const constant of impl?.inner.ofKind('const') ?? []) {
    const presence = constant.isPresent(decl.assumptions);
    if (!presence) continue;
    const body = presence === true ? bodyOf(constant) : undefined;
    const value = flagBits(constant);
    const result = body && value && evaluate(expressionSubject(body, value), STEP_BUDGETS.hover);
    if (result?.kind !== 'value' || typeof result.value !== 'bigint' || result.assumption) return undefined;
    readBuild(result.isConfigured);
    flags.push({ name: constant.entry.name, bits: result.value });
  }
  return flags;
});
