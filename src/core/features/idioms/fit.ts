import { libraryAt, type Namespace, preludePath, resolveName, type Scope, stdName, toolchainAt } from '../../eval';
import { crateName } from '../../project/crates';
import type { Library } from '../../project/libraries';
import { isOldEdition, supports, type Toolchain } from '../../project/toolchain';
import { fitsRequirement } from '../../project/versions';
import type { Node } from '../../syntax/ast';
import { LATEST_EDITION } from '../../syntax/edition';
import { isRefusal, type Refusal } from '../edits/plan';
import { type Idiom, type IdiomForm, wholeSnippet } from './idiom';
import { atDefaults, freeName, inCode } from './snippet';

// Makes an idiom's text right for one place in one crate.

/** Where an idiom is to go. */
export interface Spot {
  readonly scope: Scope;
  readonly offset: number;
  /** The nodes around it, outermost first. */
  readonly chain: readonly Node[];
}

const ALLOCATING = /\b(Vec|String)\b|\bvec!|\.(concat|into_flattened)\(/;
const OF_ALLOC = /^(vec|string)\b/;

/** A default that prints, for where printing does not compile. */
export function withoutPrinting(snippet: string): string {
  return snippet.replace(/(?:(?:::)?std::)?println!\("[^"]*", (.*)\);/g, 'let _ = $1;');
}

/** Before 1.81 only `std` has `Error`. */
function withErrorTrait(snippet: string, toolchain: Toolchain): string {
  if (supports(toolchain, 81)) return snippet;
  return toolchain.lacksStd
    ? snippet.replace(/\n\nimpl.* core::error::Error for [^{]*\{\n?\}/, '')
    : snippet.replace('core::error::Error', 'std::error::Error');
}

/** Before 2021 the prelude lacks three traits, and an array's `into_iter` borrows. */
function forOldEdition(snippet: string): string {
  const converted = inCode(snippet, (code) =>
    code
      .replace(/(?:<(&?\[_; [^\]]*\])>|\b(u8|usize))::try_from/g, '<$1$2 as TryFrom<_>>::try_from')
      .replace(/\bVec::from_iter\(/g, '<Vec<_> as FromIterator<_>>::from_iter(')
      .replace(
        /\b(slots|fields|start)\.into_iter\(\)|(?<== )(right)\.into_iter\(\);/g,
        (_, name?: string, last?: string) =>
          name ? `IntoIterator::into_iter(${name})` : `IntoIterator::into_iter(${last ?? ''});`,
      ),
  );
  const importing = /^(\t*)(?:fn|\) ->) .*\{\n(?=(?:\1\t.*\n)*?.*\.try_into\(\))/gm;
  return converted.replace(importing, '$&$1\tuse core::convert::TryInto;\n');
}

/** Spells out each of std's names that means something else at a spot, or nothing. */
function qualified(snippet: string, { scope, offset }: Spot, toolchain: Toolchain, library?: Library): string {
  const { edition = LATEST_EDITION, lacksStd } = toolchain;
  const rootOf = (name: string): string => {
    const found = resolveName(scope, name, 'type', offset);
    const isCrate =
      found.kind === 'std'
        ? found.path === ''
        : found.kind === 'doubt' ||
          (found.kind === 'module' && found.scope.crate !== scope.crate && !found.scope.parent);
    if (isCrate) return name;
    return edition === 2015 && name === 'core' && !lacksStd ? '::std' : `::${name}`;
  };
  const unseen = resolveName(scope, 'Unseen', 'type', offset);
  const pathTo = (word: string): string => {
    const name = word.replace('!', '');
    const namespace = word.endsWith('!') ? 'macro' : namespaceOf(name);
    const path = preludePath(name, namespace, LATEST_EDITION);
    if (!path) return word;
    const found = resolveName(scope, name, namespace, offset);
    const isStds =
      found.kind === 'std' && stdName(found.path) === name && (namespace === 'macro' || found.path === path);
    const allocates = OF_ALLOC.test(namespace === 'macro' ? name : path);
    // Many crates export a `Result` of their own.
    const isInDoubt = (allocates && lacksStd) || (name === 'Result' && unseen.kind === 'doubt' && unseen.isSpeculative);
    if (isStds && !(found.isPrelude && isInDoubt)) return word;
    const home = allocates || name === 'println' ? (lacksStd && 'alloc') || 'std' : 'core';
    return `${home}::${namespace === 'macro' ? word : path}`;
  };
  const own = library ? crateName(library.packageName) : 'core';
  return inCode(snippet, (code) =>
    code
      .replace(/(?<![\w$]|::|[^.]\.)(?:[A-Z][a-z]\w*|[a-z_]+!(?=[[(]))/g, pathTo)
      .replace(/\buse core::/g, edition === 2015 && !lacksStd ? 'use std::' : '$&')
      .replace(freeName(`(?:core|alloc|std|${own})(?=::)`), (name) =>
        rootOf(library && name === own ? library.externName : name),
      ),
  );
}

export function fittedText(snippet: string, spot: Spot, library?: Library): string {
  const toolchain = toolchainAt(spot.scope);
  const quiet = withErrorTrait(toolchain.lacksStd ? withoutPrinting(snippet) : snippet, toolchain);
  return qualified(isOldEdition(toolchain) ? forOldEdition(quiet) : quiet, spot, toolchain, library);
}

function namespaceOf(name: string): Namespace {
  return /^(Some|None|Ok|Err)$/.test(name) ? 'value' : 'type';
}

function libraryFor({ library }: Idiom, scope: Scope): ReturnType<typeof libraryAt> | Refusal {
  const found = library && libraryAt(scope, library.name);
  const hasFeature = library?.features?.some((feature) => found?.features.includes(feature)) ?? true;
  if (!library || (found && hasFeature)) return found;
  const lack = found
    ? `its feature \`${library.features?.at(-1) ?? ''}\``
    : 'it among the dependencies of every build of this code';
  return { refusal: `This idiom is for \`${library.name}\`, and needs ${lack}.` };
}

/** What a `no_std` crate lacks for a form. */
function lackFor(form: IdiomForm, { lacksStd, hasAlloc }: Toolchain): string | undefined {
  const code = lacksStd ? atDefaults(wholeSnippet(form)).replace(/\/\/.*/g, '') : '';
  if (/\bstd::/.test(code)) return 'This idiom needs a hash table from `std`, and the crate is `no_std`.';
  return !hasAlloc && ALLOCATING.test(code)
    ? 'This idiom allocates, and the crate is `no_std` with no `extern crate alloc` in every build of this code.'
    : undefined;
}

/** The best form that the crate can compile at a spot, or why there is none. */
export function fittedForm(idiom: Idiom, spot: Spot): IdiomForm | Refusal {
  const toolchain = toolchainAt(spot.scope);
  const library = libraryFor(idiom, spot.scope);
  if (library && isRefusal(library)) return library;
  const usable = idiom.forms.filter(
    ({ minor, versions }) =>
      supports(toolchain, minor) && (!versions || fitsRequirement(library?.version ?? '', versions)),
  );
  const { minor, versions } = idiom.forms.at(-1) as IdiomForm;
  if (!usable[0] && !supports(toolchain, minor))
    return { refusal: `This idiom needs Rust 1.${minor}, and the crate must build with 1.${toolchain.minor ?? 0}.` };
  if (!usable[0])
    return {
      refusal: `This idiom needs \`${library?.packageName ?? ''}\` ${versions ?? ''}, and the crate has ${library?.version ?? 'no known version'}.`,
    };
  const form = usable.find((each) => !lackFor(each, toolchain));
  if (!form) return { refusal: lackFor(usable[0], toolchain) as string };
  const fitted = (text: string): string => fittedText(text, spot, library);
  return { ...form, helper: fitted(form.helper), body: fitted(form.body), uses: form.uses.map(fitted) };
}
