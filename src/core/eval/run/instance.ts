import { query } from '../../query';
import type { Node } from '../../syntax/ast';
import type { Body } from '../infer/body';
import { substituted } from '../items/abstract-types';
import { couldBe } from '../items/impls';
import type { Substitution } from '../items/lower-type';
import { type BuiltInGoal, holdsBuiltIn } from '../items/solve';
import { NEVER, partsOf, type Type } from '../types/type';

const once = query((_owner: Instance, _key: object, work: () => unknown) => work(), {
  keys: (owner, key) => [owner, key],
});

/** A body with its parameters filled in, and what has been worked out for that. */
export class Instance {
  constructor(
    readonly body: Body,
    readonly generics: Substitution,
  ) {}

  of(type: Type): Type {
    if (this.generics.size === 0) return type;
    return this.once(type, () => substituted(type, this.generics, this.body.scope));
  }

  all(types: Substitution): Substitution {
    return this.generics.size === 0
      ? types
      : this.once(types, () => new Map([...types].map(([name, type]) => [name, this.of(type)])));
  }

  /** Keeps what is worked out for one node or type. */
  once<Result>(key: object, work: () => Result): Result {
    return once(this, key, work) as Result;
  }

  /** The assumed goals of a node that the evaluator's own code does not meet. */
  unmet(node: Node): readonly BuiltInGoal[] {
    const assumedGoals = this.body.assumedGoals.get(node);
    const filled = ({ name, types }: BuiltInGoal): BuiltInGoal => ({ name, types: types.map((type) => this.of(type)) });
    return assumedGoals
      ? this.once(assumedGoals, () => assumedGoals.map(filled).filter((goal) => !holdsBuiltIn(goal)))
      : [];
  }
}

const instances = query((_: Body): Instance[] => []);

const MOST_INSTANCES = 64;

/** Types that unify may still differ in size, as a closure and a function pointer do. */
function isSameType(a: Type, b: Type): boolean {
  const pointers = (type: Type): string =>
    partsOf(type)
      .map((part) => part.kind === 'con' && part.isFnPointer)
      .join();
  return couldBe(a, b) === true && pointers(a) === pointers(b);
}

export function instanceOf(body: Body, generics: Substitution = new Map()): Instance {
  const all = instances(body);
  const isSame = (other: Instance): boolean =>
    other.generics.size === generics.size &&
    [...generics].every(([name, type]) => isSameType(other.generics.get(name) ?? NEVER, type));
  let found = all.find(isSame);
  if (!found && all.push((found = new Instance(body, generics))) > MOST_INSTANCES) all.splice(1, 1);
  return found;
}
