import type { PointerWidth } from '../numbers/integer';

/** What evaluation needs to know of the machine that the code is built for. */
export interface Platform {
  readonly pointerWidth: PointerWidth;
  readonly byteOrder: 'little' | 'big';
  /** A number's alignment in bytes, by its size in bytes. Absent where targets of this kind disagree. */
  readonly alignments: Readonly<Partial<Record<number, number>>>;
  /** The primitive behind each alias in `core::ffi` that varies, such as `c_long`. Only a real target has them. */
  readonly cTypes?: Readonly<Record<string, string>>;
  /** Why the target is not known. The pointer width is then a guess. */
  readonly fault?: string;
}

const PLATFORMS: Record<PointerWidth, Platform> = {
  16: { pointerWidth: 16, byteOrder: 'little', alignments: { 1: 1, 2: 2 } },
  32: { pointerWidth: 32, byteOrder: 'little', alignments: { 1: 1, 2: 2, 4: 4 } },
  64: { pointerWidth: 64, byteOrder: 'little', alignments: { 1: 1, 2: 2, 4: 4, 8: 8, 16: 16 } },
};

/** The usual targets of a pointer width. Equal widths give the same object. */
export function platformOf(pointerWidth: PointerWidth = 64): Platform {
  return PLATFORMS[pointerWidth];
}
