import {
  argOf,
  argsOf,
  con,
  convertsError,
  convertsLosslessly,
  declOf,
  fresh,
  hasTrait,
  isA,
  isAbstract,
  isFallback,
  isFloat,
  isIterator,
  isNumeric,
  isOneOf,
  isOpen,
  isReference,
  isSequence,
  itemOf,
  nameOf,
  reference,
  type Scope,
  stdPathOf,
  type Type,
} from '../../eval';
import type { Node } from '../../syntax/ast';
import type { Idiom } from './idiom';
import type { Site } from './site';

// What may be written around an idiom's result to give what the code expects. These are proposals: the trial decides.

export interface Adapter {
  readonly before: string;
  readonly after: string;
}

interface Step extends Adapter {
  readonly type: Type;
}

/** The types are from different copies of the crate, so names have to do. */
function resembles(found: Type, wanted: Type): boolean {
  if (isOpen(found) || isOpen(wanted) || isAbstract(wanted)) return true;
  if ([found, wanted].some((type) => !nameOf(type) || isFallback(type)))
    return isNumeric(found) && isNumeric(wanted) && isFloat(found) === isFloat(wanted);
  return nameOf(found) === nameOf(wanted) && argsOf(found).every((arg, index) => resembles(arg, argOf(wanted, index)));
}

function coerces(found: Type, wanted: Type): boolean {
  if (nameOf(wanted) !== '&' && nameOf(wanted) !== '&mut') return resembles(found, wanted);
  const [own, target] = [argOf(found), argOf(wanted)];
  const isUnsized =
    (isSequence(own) && nameOf(target) === 'slice' && resembles(argOf(own), argOf(target))) ||
    (nameOf(own) === 'String' && nameOf(target) === 'str');
  return (nameOf(found) === nameOf(wanted) || nameOf(found) === '&mut') && (isUnsized || resembles(own, target));
}

/** The type after one of the user's own suffixes, if that applies to it. */
function through(type: Type, suffix: Node, returns: Type | undefined): Type | undefined {
  const [name, inner] = [nameOf(type), argOf(type)];
  if (suffix.kind === 'field') return name === 'tuple' ? argsOf(type)[Number(suffix.name.text)] : undefined;
  if (!isA(type, 'fallible')) return undefined;
  if (suffix.kind !== 'method')
    return !returns || !isA(returns, 'fallible') || nameOf(returns) === name ? inner : undefined;
  const method = suffix.name.text;
  if (method === 'ok' || method === 'map_err')
    return name === 'Result' ? con(method === 'ok' ? 'Option' : name, inner) : undefined;
  if (method.startsWith('ok_or')) return name === 'Option' ? con('Result', inner) : undefined;
  return method === 'copied' || method === 'cloned' ? con(name, argOf(inner)) : inner;
}

/** A value for an error type, if that is a common one. With `isConverted` a `?` follows. */
function errorFor(wanted: Type, { id }: Idiom, isConverted: boolean): string {
  if (nameOf(wanted) === 'tuple') return '()';
  const own = stdPathOf(declOf(wanted)) === 'io::Error' ? 'std::io::ErrorKind::InvalidData' : `"${id} failed"`;
  return isConverted || isOpen(wanted) || isReference(wanted) ? own : `${own}.into()`;
}

/** The method calls that make something else of a value. */
function stepsFrom(type: Type, idiom: Idiom, { expected, returns, suffixes }: Site, scope: Scope): Step[] {
  const [name, inner] = [nameOf(type), argOf(type)];
  const isCopied = (part: Type): boolean => nameOf(part) === '&' && hasTrait('Copy', argOf(part), scope) === true;
  const isConverted = suffixes.length > 0;
  const message = errorFor(argOf((isConverted ? returns : expected) ?? fresh(), 1), idiom, isConverted);
  const isReturned =
    !isConverted &&
    returns &&
    name === nameOf(returns) &&
    (name === 'Option' || (name === 'Result' && convertsError(argOf(type, 1), argOf(returns, 1), scope) === true));
  const steps: [unknown, string, () => Type][] = [
    [isReturned, '${9:?}', () => inner],
    [
      name === 'Option' || (name === 'Result' && hasTrait('Debug', argOf(type, 1), scope)),
      '${9:.unwrap()}',
      () => inner,
    ],
    [name === 'Result', '.ok()', () => con('Option', inner)],
    [
      name === 'Result' &&
        !isConverted &&
        expected &&
        convertsError(argOf(type, 1), argOf(expected, 1), scope) === true,
      '.map_err(Into::into)',
      () => con(name, inner),
    ],
    [name === 'Option', `.ok_or(\${8:${message}})`, () => con('Result', inner)],
    [name === 'Result', `.map_err(|_| \${8:${message}})`, () => con('Result', inner)],
    [name === 'Option' && isCopied(inner), '.copied()', () => con(name, argOf(inner))],
    [name === 'tuple' && idiom.field, `.${idiom.field ?? ''}`, () => argOf(type, Number(idiom.field))],
    [name === 'array' && isCopied(inner), '.map(|item| *item)', () => con(name, argOf(inner), argOf(type, 1))],
    [name === '&' && isSequence(inner), '.to_vec()', () => con('Vec', argOf(inner))],
    [
      isIterator(type) && expected && (isA(expected, 'heap') || declOf(expected)),
      '.collect()',
      () => (nameOf(expected as Type) === 'Vec' ? con('Vec', itemOf(type, scope)) : (expected as Type)),
    ],
    [
      expected && isNumeric(type) && name !== nameOf(expected) && convertsLosslessly(name, nameOf(expected)),
      '.into()',
      () => expected as Type,
    ],
  ];
  return steps.flatMap(([applies, after, next]) => (applies ? { before: '', after, type: next() } : []));
}

/** What may go around the whole, with the user's suffixes. */
function wrappings({ type, after: steps }: Step, { suffixes, occurrence }: Site, scope: Scope): Step[] {
  // Wrapping what was unwrapped would turn the failure that the code asks for into a panic.
  // Nor is it any use to wrap what a pattern at once takes apart.
  const user = occurrence?.parents.at(-1);
  const isTested = user?.kind === 'letCondition' || user?.kind === 'match' || (user?.kind === 'let' && user.otherwise);
  const isBare = suffixes.length === 0 && !steps.includes('unwrap') && !isTested;
  const all: [unknown, string, string, Type][] = [
    [true, '', '', type],
    [isReference(type) && hasTrait('Copy', argOf(type), scope) === true, '*', '', argOf(type)],
    [!isReference(type), '&', '', reference(type)],
    // A change to a copy would be lost.
    [!isReference(type) && !/copied|\*item|to_vec/.test(steps), '&mut ', '', reference(type, true)],
    [isBare && !isA(type, 'fallible'), 'Some(', ')', con('Option', type)],
    [isBare && !isA(type, 'fallible'), 'Ok(', ')', con('Result', type)],
    [suffixes.length === 0 && isOneOf(type, 'u32', 'u64'), 'usize::try_from(', ').unwrap()', con('usize')],
  ];
  return all.flatMap(([applies, before, after, next]) => (applies ? { before, after, type: next } : []));
}

const MOST_STEPS = 3;

/** The shortest first. Where nothing is expected, they only unwrap. */
export function adaptersFor(type: Type, idiom: Idiom, site: Site, scope: Scope): Adapter[] {
  const { expected, suffixes, returns } = site;
  if (nameOf(type) === 'tuple' && argsOf(type).length === 0) return [];
  const chains: (Step & { readonly count: number })[] = [{ before: '', after: '', type, count: 0 }];
  for (const { after, type: own, count } of chains)
    for (const step of count < MOST_STEPS ? stepsFrom(own, idiom, site, scope) : [])
      chains.push({ ...step, after: after + step.after, count: count + 1 });
  const fitting = chains.flatMap(({ after, type: own }) => {
    const result = suffixes.reduce((each: Type | undefined, suffix) => each && through(each, suffix, returns), own);
    if (!result || (!expected && suffixes.length === 0)) return [];
    return wrappings({ before: '', after, type: result }, site, scope).flatMap((outer) =>
      (expected ? coerces(outer.type, expected) : outer.before === '')
        ? { before: outer.before, after: after + outer.after }
        : [],
    );
  });
  // A pattern looks through references, which its type does not show.
  const unwrapping = chains.filter(({ after }) => /^(\$\{9[^}]*\}|\.\d)+$/.test(after) && suffixes.length === 0);
  const isRewrapped = ({ before, after }: Adapter): number => Number(after.endsWith('?})') && before !== '');
  const found = fitting
    .filter(({ before, after }) => before + after !== '')
    .sort((a, b) => isRewrapped(a) - isRewrapped(b));
  return found.length > 0 ? found : unwrapping.filter((each) => !expected || nameOf(each.type) === nameOf(expected));
}
