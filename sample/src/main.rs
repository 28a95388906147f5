//! Hover the numbers, operators and names. Then try the Bitwright commands, and open `regs.rs`.

pub mod regs;

type Reg = u32;

const WIDTH: u32 = 12;
const MASK: Reg = (1 << WIDTH) - 1;
const CONTROL: Reg = 0x0200_0004;
const CLEARED: Reg = CONTROL & !MASK;

#[repr(u8)]
enum Op {
    Nop = 0x10,
    Load,
    Store,
}

const fn genmask(high: u32, low: u32) -> u32 {
    (!0 << low) & (!0 >> (31 - high))
}

fn set_divider(control: &mut Reg, word: u32) -> u32 {
    *control = (*control & !0xF00) | (word << 8);
    (word >> 12) & 0x7F
}

fn main() {
    let flags = 0b10101u8;
    let ratio = 0.1;
    let rounded = 16_777_217f32;
    let field = set_divider(&mut 0, genmask(11, 4));
    let pairs: Vec<_> = [1, 2, 3, 4, 5].chunks_exact(2).collect();
    let ops = [Op::Nop as u8, Op::Load as u8, Op::Store as u8];
    println!("{flags} {ratio} {rounded} {field} {pairs:?} {ops:?} {CLEARED}");
}
