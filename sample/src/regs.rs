//! Values from a dependency, a macro, the features and the target. The status bar changes the target.

use bitflags::bitflags;

pub const UART: u32 = board::block!(17);
pub const DIVISOR: u32 = board::CLOCK_HZ / 115_200;
pub const FIFO_MASK: u32 = crate::MASK >> 4;

#[cfg(target_os = "none")]
const PAGE: usize = 256;
#[cfg(not(target_os = "none"))]
const PAGE: usize = 4096;

pub const BUFFER: usize = 2 * PAGE;

bitflags! {
    #[derive(Debug, Clone, Copy)]
    pub struct Status: u8 {
        const READY = 1 << 0;
        const OVERRUN = 1 << 3;
        const PARITY = 1 << 5;
        const ERRORS = Self::OVERRUN.bits() | Self::PARITY.bits();
    }
}

pub const WATCHED: Status = Status::READY.union(Status::ERRORS);

#[cfg(test)]
mod tests {
    use super::*;

    const LAST: usize = BUFFER - 1;

    #[test]
    fn the_buffer_wraps_with_a_mask() {
        assert_eq!(BUFFER & LAST, 0);
    }
}
