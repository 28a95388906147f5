import { memoized } from '../../memo';
import { fieldTypes, type Shape } from '../items/data-types';
import { Impls } from '../items/impls';
import { unknown } from '../machine/machine';
import { isPlain, membersOf, type Value, Variant } from '../machine/values';
import type { Decl } from '../names/scope';
import { con, doubtIn, fresh } from '../types/type';

/** Why the values of a struct or variant cannot be followed. */
const objectionTo = memoized((shape: Shape): ((fields: readonly Value[]) => string | undefined) => {
  const decl = shape.decl as Decl;
  const { name } = decl.entry;
  const type = { ...con(`user:${name}`, ...decl.generics.map(() => fresh())), decl };
  const impls = new Impls(decl.scope, type);
  const [dropIsWritten, mayDrop] = [impls.ofTrait({ std: 'ops::Drop' }, 'drop').length > 0, impls.hasOwn('ops::Drop')];
  const unseenAt = fieldTypes(type, shape).map((field) => doubtIn(field));
  const holds = (value: Value, test: (part: Value) => boolean): boolean =>
    test(value) || (membersOf(value)?.some((part) => holds(part, test)) ?? false);
  return (fields) => {
    // Without a `&mut`, no destructor can change what is computed.
    if (dropIsWritten || (mayDrop && !fields.every(isPlain)))
      return `\`${name}\` ${dropIsWritten ? 'has' : 'may have'} a \`Drop\` impl`;
    // A derive goes by the type of each field, so a user's value cannot hide in one whose type is not known.
    const hidden = fields.findIndex(
      (field, index) =>
        unseenAt[index] && holds(field, (part) => part instanceof Variant && part.shape.decl !== undefined),
    );
    return unseenAt[hidden]?.reason;
  };
});

export function construct(shape: Shape, fields: Value[]): Variant {
  const objection = shape.decl && objectionTo(shape)(fields);
  if (objection) throw unknown(objection);
  return new Variant(shape, fields);
}
