import { append } from '../../collections';
import { type Bit, type Bits, inputBits, type InputKind } from '../../numbers/known-bits';
import type { Node } from '../../syntax/ast';
import { Decl, type Local } from '../names/scope';
import type { Scalar } from './site';
import { isBits, isNamed, type Named, type Traced } from './traced';

/** The unknown numbers of one trace, and which reads give the same one. */
export class Inputs {
  private readonly bitsByKey = new Map<string, Bits>();
  private readonly ids = new Map<object, number>();
  private readonly calls = new Map<string, Node[]>();
  /** How often each local may have changed since the traced expression began. */
  private readonly versions = new Map<Local, number>();
  /** How often unseen code may have run. */
  private epoch = 0;
  private count = 0;

  /** A value that is like no other. */
  fresh(name: string, kind: InputKind): Named {
    return { name, kind, key: `#${this.count++}` };
  }

  /** What a call gives. Later calls of the same text are numbered. */
  call(text: string, node: Node): Named {
    if (!this.calls.get(text)?.includes(node)) append(this.calls, text, node);
    const number = (this.calls.get(text)?.indexOf(node) ?? 0) + 1;
    return this.fresh(number > 1 ? `${text} #${number}` : text, number > 1 ? 'computed' : 'call');
  }

  private idOf(owner: object): number {
    if (!this.ids.has(owner)) this.ids.set(owner, this.ids.size);
    return this.ids.get(owner) as number;
  }

  /** What a local or an item holds now, or with `isEarlier` when the traced expression began. */
  variable(name: string, owner: Local | Decl, isEarlier: boolean): Named {
    const version = isEarlier ? 0 : (this.versions.get(owner as Local) ?? 0);
    return { name, key: `${this.idOf(owner)}v${version}`, kind: version === 0 ? 'place' : 'hidden' };
  }

  /** A place that any unseen code may change. */
  exposed(place: Named): Named {
    return {
      ...place,
      key: `${place.key}@${this.epoch}`,
      kind: this.epoch > 0 && place.kind === 'place' ? 'computed' : place.kind,
    };
  }

  /** Takes note that code which is not traced has run. */
  pass(written: Iterable<Local>): void {
    this.epoch++;
    for (const local of written) this.versions.set(local, (this.versions.get(local) ?? 0) + 1);
  }

  bitsOf(value: Traced | undefined, { bits: width, signed: isSigned }: Scalar): Bits | undefined {
    if (!value || !isNamed(value)) return isBits(value) ? value : undefined;
    const { key, name, kind } = value;
    if (!this.bitsByKey.has(key)) this.bitsByKey.set(key, inputBits({ name, kind, width, isSigned }));
    return this.bitsByKey.get(key);
  }

  /** Keeps the constant bits of a value, and takes the others from a name for the whole. */
  renamed(value: Traced | undefined, whole: Named, scalar: Scalar | undefined): Traced {
    const own = scalar && this.bitsOf(whole, scalar);
    return own && isBits(value)
      ? value.map((bit, index) => (typeof bit === 'number' ? bit : (own[index] as Bit)))
      : whole;
  }
}
