//! A dependency. Change a number here, and the hints in `src/regs.rs` follow before you save.

pub const PERIPHERALS: u32 = 0x4000_0000;

/// Set `bitwright.features` to `[]` for the slower clock.
pub const CLOCK_HZ: u32 = if cfg!(feature = "turbo") { 168_000_000 } else { 16_000_000 };

/// The address of the `n`th block of registers.
#[macro_export]
macro_rules! block {
    ($n:expr) => {
        $crate::PERIPHERALS + $n * 0x400
    };
}
