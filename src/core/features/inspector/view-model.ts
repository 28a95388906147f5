import type { GateOperator, Input } from '../../numbers/known-bits';
import type { RoundingMode } from '../../numbers/rational';

/** What the inspector shows. It crosses to the webview as JSON, so numbers that JSON would spoil are strings. */
export type Inspection =
  | { readonly kind: 'empty'; readonly message: string }
  | IntegerInspection
  | FloatInspection
  | UntypedFloatInspection
  | TraceInspection;

interface Inspected {
  readonly source: string;
  /** Absent where unseen code decides it. */
  readonly type?: string;
  readonly text: string;
  /** Binary digits at the type's width, highest first. Without a type, the bytes that a positive integer needs. */
  readonly bits: string;
  /** Why the value cannot be changed from the view, if it cannot. */
  readonly readOnly?: string;
  readonly notes: readonly string[];
}

export interface StackRow {
  readonly operator: string;
  readonly source: string;
  readonly bits: string;
}

export interface IntegerInspection extends Inspected {
  readonly kind: 'integer';
  readonly isSigned: boolean;
  /** A name for the value in generated Rust. */
  readonly name: string;
  /** For a `bitflags!` value, the names of those that are set, and the flag of each bit, lowest first. */
  readonly flags?: { readonly text: string; readonly labels: readonly string[] };
  /** The operands of an operator. The result is compared with the first. */
  readonly operands: readonly StackRow[];
}

export interface FloatInspection extends Inspected {
  readonly kind: 'float';
  readonly exponentBits: number;
  readonly fields: { readonly sign: string; readonly exponent: string; readonly fraction: string };
  readonly hex: string;
  /** Absent for an infinity or NaN. */
  readonly finite?: {
    readonly exact: string;
    readonly below: string;
    readonly above: string;
    /** Where the written value lies: -1 at the float below, 0 at the stored one, 1 at the float above. */
    readonly written?: { readonly position: number; readonly error: string };
    readonly roundings: readonly { readonly mode: RoundingMode; readonly single: string; readonly integer: string }[];
  };
}

export interface UntypedFloatInspection extends Inspected {
  readonly kind: 'untyped-float';
  /** Labelled facts, for each width that it may have. */
  readonly widths: readonly (readonly { readonly label: string; readonly text: string }[])[];
}

/** A constant, one bit of an input, or where two earlier wires meet. */
export type Wire =
  | 0
  | 1
  | { readonly input: number; readonly index: number; readonly isInverted: boolean }
  | { readonly operator: GateOperator; readonly left: number; readonly right: number; readonly isInverted: boolean };

/** Bits of an input that go to the result side by side, as in `Strand`. */
export interface Ribbon {
  readonly input: number;
  readonly from: number;
  readonly step: number;
  readonly to: number;
  readonly length: number;
  readonly title: string;
}

/** An expression whose operands are only known at run time. */
export interface TraceInspection extends Inspected {
  readonly kind: 'trace';
  readonly inputs: readonly Omit<Input, 'kind'>[];
  readonly wires: readonly Wire[];
  /** The wire of each of its bits, lowest first. */
  readonly result: readonly number[];
  readonly isSigned: boolean;
  readonly ribbons: readonly Ribbon[];
}

/** A change that the view asks for. Bit indices count from the least significant. */
export type InspectorEdit =
  | { readonly kind: 'toggle' | 'remove'; readonly index: number }
  | { readonly kind: 'insert'; readonly index: number; readonly bit: 0 | 1 }
  | { readonly kind: 'set'; readonly digits: string; readonly radix: number }
  | { readonly kind: 'step'; readonly direction: 'up' | 'down' };
