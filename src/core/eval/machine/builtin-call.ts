import type { FloatFormat } from '../../numbers/float';
import type { IntType } from '../../numbers/integer';
import { isIterator } from '../items/traits-iteration';
import { limitProblem } from '../types/problem';
import { type Con, fresh, isReference, lengthOf, nameOf, partsOf, type Type } from '../types/type';
import { type Machine, type Run, Stop } from './machine';
import { exactDebugText } from './print';
import { type Row, signatureOf } from './row';
import type { Value } from './values';

/** One call of a table row: what its implementation may ask about types, and the machine it runs on. */
export class Call {
  constructor(
    readonly machine: Machine,
    private readonly row: Row,
    private readonly types: ReadonlyMap<string, Type>,
  ) {}

  /** What a parameter of the signature stands for, possibly not yet settled. */
  parameter(name: string): Type {
    return this.types.get(name) ?? fresh();
  }

  type(name: string): Con {
    return this.machine.resolve(this.parameter(name));
  }

  get int(): IntType {
    return this.machine.int(this.parameter('Self')) as IntType;
  }

  get format(): FloatFormat {
    return this.machine.float(this.parameter('Self')) as FloatFormat;
  }

  /** The const generic `N`. */
  get length(): number {
    return lengthOf(this.type('N')) ?? 0;
  }

  /** Tells of a short cut that std may take, which shows only in an iterator that it has borrowed. */
  mayCutShort(): void {
    this.machine.hasCutShort ||= [...this.types.values()].some((type) =>
      partsOf(type).some((part) => nameOf(part) === '&mut' && isIterator(part)),
    );
  }

  approximate<Result>(result: Result): Result {
    this.machine.isApproximate = true;
    return result;
  }

  /** A clone of a value whose type is the parameter `name`. */
  clone(value: Value, name = 'T'): Value {
    return typeof value !== 'object' || isReference(this.parameter(name)) ? value : this.machine.copy(value);
  }

  /** For a panic's message: `{:?}` of a value whose type is the parameter `name`, or `…` if that is not known. */
  debug(value: Value, name: string): string {
    const { machine } = this;
    const { assumption } = machine;
    try {
      const text = exactDebugText(machine, value, this.parameter(name));
      return (machine.assumption === assumption && text) || '…';
    } catch (error) {
      if (!(error instanceof Stop)) limitProblem(error);
      return '…';
    } finally {
      // The panic is certain even where its wording would need a guess.
      machine.assumption = assumption;
    }
  }

  *run(args: Value[]): Run {
    const { owner, implementation } = this.row;
    const [first, ...rest] = args;
    const prepared =
      owner.prepare && first !== undefined && signatureOf(this.row).receiver
        ? [owner.prepare(this, first), ...rest]
        : args;
    this.machine.charge(3);
    const result = implementation(this, ...prepared);
    return isRun(result) ? yield* result : result;
  }
}

function isRun(result: Value | Run): result is Run {
  return typeof result === 'object' && 'throw' in result;
}
