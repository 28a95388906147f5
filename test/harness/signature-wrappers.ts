// Turns the table of std's signatures into functions that call the real ones, for rustc to check.
import { cut, isGroup, joined, leaves, print, readTokens, split, type Token, type Tokens } from './signature-tokens';
import { type Header, readHeader } from './signature-trim';

/** A result goes through `Of`, so that no coercion hides a wrong type. */
export const WRAPPER_PRELUDE =
  '#![allow(warnings)] use std::*; struct Of<T>(*mut T); fn of<T>(_: T) -> Of<T> { loop {} }';

function items(tokens: Tokens): Tokens[] {
  const marked = tokens.flatMap((token) => (isGroup(token, '{') ? [token, ';'] : [token]));
  return split(marked, ';');
}

function replaced(tokens: Tokens, from: string, to: Tokens): Tokens {
  return tokens.flatMap((token): Tokens => {
    if (typeof token !== 'string') return [{ open: token.open, inside: replaced(token.inside, from, to) }];
    return token === from ? to : [token];
  });
}

function wrapper(callee: string, tokens: Tokens, owner?: Header): string {
  const self = owner?.rest ?? [];
  const { lead, generics, rest, predicates } = readHeader(replaced(tokens, 'Self', self));
  const [[list], returns] = cut(rest, '->');
  const parameters = split(isGroup(list, '(') ? list.inside : [], ',').map((parameter, at): Tokens => {
    const [name, type] = cut(parameter, ':');
    return [`a${at}`, ':', ...(type.length > 0 ? type : replaced(name, 'self', self))];
  });
  const bounded = (parts: readonly Tokens[]): string => print(replaced(joined(parts, ','), '&', ["&'static "]));
  const names = generics.map(([first, second]) => print([(first === 'const' ? second : first) as Token]));
  const path = owner ? `<${print(self)}>::${print(lead.slice(-1))}` : callee;
  const call = `${path}::<${names.join()}>(${parameters.map((_, at) => `a${at}`).join()})`;
  const result = print(returns) || '()';
  // Neither `!` nor `impl Trait` can be a type argument.
  let body = `let result = of(${call}); let _: Of<${result}> = result;`;
  if (leaves(returns).includes('impl')) body = `${call};`;
  if (result === '!') body = call;
  return (
    `const _: () = { unsafe fn wrapper<${bounded([...(owner?.generics ?? []), ...generics])}>` +
    `(${print(joined(parameters, ','))}) ${result === '!' ? '-> !' : ''} ` +
    `where ${bounded([...(owner?.predicates ?? []), ...predicates])} { ${body} } };`
  );
}

/** One line for each free function and inherent method in the text of an entry. */
export function wrappersOf(key: string, text: string): string[] {
  return items(readTokens(text)).flatMap((item) => {
    if (readHeader(item).lead.includes('fn')) return wrapper(key, item);
    const body = item.at(-1);
    if (item[0] !== 'impl' || item.includes('for') || !isGroup(body, '{')) return [];
    const owner = readHeader(item.slice(0, -1));
    return items(body.inside).flatMap((member) =>
      readHeader(member).lead.includes('fn') ? wrapper(key, member, owner) : [],
    );
  });
}
