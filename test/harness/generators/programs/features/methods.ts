// Inherent impls, and uses of the members of any impl.
import { absent, present } from '../cfg';
import { implement } from '../compose';
import { pathTo, pickKind, visibility } from '../paths';
import { need } from '../scope';
import { chooseMembers, definition, ownField, STD_METHODS } from './members';

function inherent(scope) {
  const { impls } = scope.program;
  const type = pickKind(scope, 'type').entity;
  const taken = impls.filter((each) => !each.trait && each.type === type).flatMap(({ members }) => members);
  const members = chooseMembers(scope)
    .filter(({ name }) => !taken.some((other) => other.name === name))
    .map((member) => ({ ...member, ...visibility(scope) }));
  need(members.length > 0);
  implement(scope, (inner) => {
    const texts = members.map((member) =>
      present(inner, member.text + definition(inner, member, ownField(type, member))),
    );
    return `impl ${type.text(inner)} { ${absent(inner, 'pub fn id(self) -> u8 { 77 }')}${texts.join(' ')} }`;
  });
  impls.push({ type, reference: '', members });
}

/** Whether an impl's members are found without naming its trait. A shadowed trait still counts. */
function isInScope(scope, { trait }) {
  const entities = scope.chain().flatMap((each) => [...each.bindings().values()].map(({ entity }) => entity));
  return !trait || entities.some((entity) => entity === trait || entity.unnamed === trait);
}

function useMember(scope, accepts) {
  const { random, program } = scope;
  const impl = need(random.pick(program.impls));
  const { trait, type, reference } = impl;
  const member = need(random.pick(impl.members.filter(accepts)));
  const { name, receiver, within } = member;
  need(!within || within.contains(scope));
  const borrow = receiver?.replace('self', '') + reference;
  const isAmbiguous = program.impls.some(
    (other) =>
      trait &&
      other.trait &&
      other.trait !== trait &&
      (other.type === type || other.isBlanket || impl.isBlanket) &&
      isInScope(scope, other) &&
      other.members.some(
        (rival) =>
          rival.name === name && (!receiver || rival.receiver.replace('self', '') + other.reference === borrow),
      ),
  );
  if (isAmbiguous || random.chance(0.15)) {
    const self = reference + type.text(scope);
    const owner = trait ? `<${self} as ${pathTo(scope, trait)}>` : self;
    return `${owner}::${name}${receiver ? `(${borrow}${type.make(scope)})` : ''}`;
  }
  const use = receiver
    ? methodCall(scope, impl, name, borrow)
    : `<${reference}${type.text(scope)}>::${name}`.replace(/^<([\w:]+)>/, '$1');
  return isInScope(scope, impl) ? use : `({ use ${pathTo(scope, trait, true)} as _; ${use} })`;
}

function methodCall(scope, { type, reference }, name, borrow) {
  const { random, program } = scope;
  const holder = program.derefs.find(({ target }) => target === type);
  if (holder && borrow === '&' && random.chance(0.5)) return `(${holder.make(scope)}).${name}()`;
  return `(${random.chance(0.7) ? reference : borrow}${type.make(scope)}).${name}()`;
}

const isOwnName = ({ name }) => !STD_METHODS.includes(name);
const anyMember = (scope) => useMember(scope, () => true);

export const methods = {
  items: [inherent, inherent],
  ints: [(scope) => useMember(scope, isOwnName)],
  values: [anyMember, anyMember, anyMember],
};
