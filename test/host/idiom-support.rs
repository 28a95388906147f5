//! What the idioms' behaviour tests share.

use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

/// An item that is neither `Clone` nor `Default`, and counts how many of its kind are alive.
pub struct Token(Rc<Cell<isize>>);

impl Drop for Token {
    fn drop(&mut self) {
        self.0.set(self.0.get() - 1);
    }
}

pub type Tokens = Box<dyn Iterator<Item = Token>>;

fn tokens(count: usize, alive: &Rc<Cell<isize>>) -> impl Iterator<Item = Token> + use<> {
    let alive = Rc::clone(alive);
    (0..count).map(move |_| {
        alive.set(alive.get() + 1);
        Token(Rc::clone(&alive))
    })
}

pub fn assert_drops_once<R>(count: usize, consume: impl FnOnce(Tokens) -> R) {
    let alive = Rc::default();
    drop(consume(Box::new(tokens(count, &alive))));
    assert_eq!(alive.get(), 0);
}

/// The iterator panics after `count` items.
pub fn assert_drops_once_on_panic<R>(count: usize, consume: impl FnOnce(Tokens) -> R) {
    let alive = Rc::default();
    let failing = tokens(count, &alive).chain(std::iter::from_fn(|| panic!()));
    assert!(panics(|| consume(Box::new(failing))));
    assert_eq!(alive.get(), 0);
}

pub fn panics<R>(work: impl FnOnce() -> R) -> bool {
    catch_unwind(AssertUnwindSafe(work)).is_err()
}

/// Counts up to `count`, ends once, and panics if it is pulled after that.
pub fn unfused(count: i32) -> impl Iterator<Item = i32> {
    let mut pulls = 0..;
    std::iter::from_fn(move || {
        let pull = pulls.next()?;
        assert!(pull <= count, "pulled after the end");
        (pull < count).then_some(pull)
    })
}

thread_local! {
    pub static PRINTED: RefCell<Vec<String>> = RefCell::default();
}

/// The lines that `work` prints.
pub fn capture(work: impl FnOnce()) -> Vec<String> {
    work();
    PRINTED.take()
}

macro_rules! println {
    ($($argument:tt)*) => {
        crate::support::PRINTED.with_borrow_mut(|lines| lines.push(format!($($argument)*)))
    };
}
