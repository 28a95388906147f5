import { lowMask } from '../../numbers/bits';
import { type Bit, gate, type Input, inputBits, inverse } from '../../numbers/known-bits';
import { parseDigits, RUST_RADIXES } from '../../numbers/radix';
import type { TraceInspection, Wire } from './view-model';

// What a traced expression gives for sample inputs. This runs in the webview.

/** A number as Rust or a calculator would write it, or why it is none that fits. A signed input takes a bit pattern too. */
export function readSample(typed: string, { width, isSigned }: Omit<Input, 'kind'>): bigint | string {
  const [, sign, prefix = '', digits = ''] =
    /^(-?)(0[xob])?(.*)$/s.exec(
      typed
        .replace(/[\s_]/g, '')
        .toLowerCase()
        .replace(/^true$/, '1')
        .replace(/^false$/, '0'),
    ) ?? [];
  const radix = RUST_RADIXES.find((row) => row.prefix === prefix)?.radix ?? 10;
  const magnitude = digits.length <= 128 ? parseDigits(digits, radix) : undefined;
  if (magnitude === undefined) return 'This is not a number.';
  const most = sign ? BigInt(isSigned) << BigInt(width - 1) : lowMask(width - Number(isSigned && radix === 10));
  return magnitude > most
    ? `This does not fit ${width} ${isSigned ? 'signed' : 'unsigned'} bits.`
    : BigInt.asUintN(width, sign ? -magnitude : magnitude);
}

/** Each bit of the result, lowest first. It is absent if it depends on an input that has no sample. */
export function sampledBits(
  { wires, result }: TraceInspection,
  samples: readonly (bigint | undefined)[],
): (0 | 1 | undefined)[] {
  const unknown = (): Bit => inputBits({ name: '', kind: 'place', width: 1, isSigned: false })[0] as Bit;
  const values: Bit[] = [];
  const valueOf = (wire: Exclude<Wire, number>): Bit => {
    if ('operator' in wire) return gate(wire.operator, values[wire.left] as Bit, values[wire.right] as Bit);
    const sample = samples[wire.input];
    return sample === undefined ? unknown() : (Number((sample >> BigInt(wire.index)) & 1n) as Bit);
  };
  for (const wire of wires) {
    const value = typeof wire === 'number' ? wire : valueOf(wire);
    values.push(typeof wire !== 'number' && wire.isInverted ? inverse(value) : value);
  }
  return result.map((wire) => values[wire]).map((bit) => (typeof bit === 'number' ? bit : undefined));
}
