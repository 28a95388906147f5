import { query } from '../../query';
import { fieldTypes, type Shape } from '../items/data-types';
import { Impls } from '../items/impls';
import { unknown } from '../machine/machine';
import { isPlain, membersOf, type Value, Variant } from '../machine/values';
import type { Decl } from '../names/scope';
import { con, doubtIn, fresh } from '../types/type';
import type { Frame } from './frame';

/** Why the values of a struct or variant cannot be followed. */
const objectionTo = query((shape: Shape): ((fields: readonly Value[], isConstant: boolean) => string | undefined) => {
  const decl = shape.decl as Decl;
  const { name } = decl.entry;
  const type = { ...con(`user:${name}`, ...decl.generics.map(() => fresh())), decl };
  const impls = new Impls(decl.scope, type);
  const dropIsWritten = impls.ofTrait({ std: 'ops::Drop' }, 'drop').length > 0;
  const unseenAt = fieldTypes(type, shape).map((field) => doubtIn(field));
  const holds = (value: Value, test: (part: Value) => boolean): boolean =>
    test(value) || (membersOf(value)?.some((part) => holds(part, test)) ?? false);
  return (fields, isConstant) => {
    // Without a `&mut`, no destructor can change what is computed, and none runs in a constant.
    if ((dropIsWritten && !isConstant) || (!fields.every(isPlain) && impls.far.hasOwn('ops::Drop')))
      return `\`${name}\` ${dropIsWritten ? 'has' : 'may have'} a \`Drop\` impl`;
    // A derive goes by the type of each field, so a user's value cannot hide in one whose type is not known.
    const hidden = fields.findIndex(
      (field, index) =>
        unseenAt[index] && holds(field, (part) => part instanceof Variant && part.shape.decl !== undefined),
    );
    return unseenAt[hidden]?.reason;
  };
});

export function construct({ machine, body }: Frame, shape: Shape, fields: Value[]): Variant {
  const objection = shape.decl && objectionTo(shape)(fields, body.isConst || machine.constants.size > 0);
  if (objection) throw unknown(objection);
  return new Variant(shape, fields);
}
