// Has a macro make any item, or the members of an impl or a trait.
import { need } from '../scope';

/** What can be cut out of an item and passed in, with the fragments that can carry it. */
const HOLES = [
  [/(?<=\b(?:const|static|struct|enum|trait|fn|type|macro_rules!) )(?!fn\b)\w+/, ['ident', 'tt']],
  [/(?<=(?:: |-> | for ))[ui](?:\d+|size)\b(?!:)/, ['ty', 'tt', 'ident', 'path']],
  [/(?<=[=({] ?)\d+[ui](?:\d+|size)\b/, ['expr', 'literal', 'tt']],
  [/(?<=^#\[)repr\(\w+\)/, ['meta']],
  [/^pub(?:\(\w+\))?(?= )/, ['vis']],
];

function throughMacro(scope, rule, input) {
  const name = scope.program.fresh('make');
  return [`macro_rules! ${name} { ${rule} }`, scope.random.pick([`${name}!(${input});`, `${name}! { ${input} }`])];
}

function passed(scope, item) {
  return throughMacro(scope, scope.random.pick(['($($i:item)*) => { $($i)* }', '($($t:tt)*) => { $($t)* }']), item);
}

function templated(scope, item) {
  const { random } = scope;
  // A macro cannot write the repetitions of another.
  need(!item.includes('$('));
  const [parameters, inputs] = [[], []];
  let body = item;
  for (const [pattern, fragments] of HOLES.filter(() => random.chance(0.6))) {
    body = body.replace(pattern, (text) => {
      parameters.push(`$h${inputs.length}:${random.pick(fragments)}`);
      return `$h${inputs.push(text) - 1}`;
    });
  }
  const isRepeated = inputs.length > 0 && !item.includes('$') && random.chance(0.3);
  if (isRepeated)
    return throughMacro(scope, `($([${parameters.join(', ')}])*) => { $(${body})* }`, `[${inputs.join(', ')}]`);
  return throughMacro(scope, `(${parameters.join(', ')}) => { ${body} }`, inputs.join(', '));
}

function members(scope, item) {
  const [, head, inside] = need(/^((?:impl|trait|pub trait)\b[^{]*)\{ (.*) \}$/s.exec(item));
  need(!inside.includes('$'));
  const [definition, call] = throughMacro(scope, `() => { ${inside} }`, '');
  return [definition, `${head}{ ${call} }`];
}

export const itemMacros = { disguises: [passed, templated, templated, members] };
