import assert from 'node:assert/strict';
import { join } from 'node:path';
import { cargo } from '../harness/cargo';
import { loadCore } from '../harness/core';
import { manifest } from '../harness/manifests';
import { withProject } from '../harness/marked-project';

const FILES = {
  'Cargo.toml': `[workspace]
members = ["app", "hal", "old"]
resolver = "2"
[workspace.package]
edition = "2021"
[workspace.dependencies]
board = { package = "hal", path = "hal", default-features = false, features = ["wide"] }`,
  'hal/Cargo.toml': manifest('hal', '[features]\ndefault = ["fast"]\nfast = []\nwide = ["deep"]\ndeep = []'),
  'hal/src/lib.rs': `#[macro_use] mod macros;
#[cfg_attr(unix, path = "os/posix.rs")] #[cfg_attr(not(unix), path = "os/other.rs")] mod os;
mod impls;
pub use os::*;
pub mod prelude { pub use crate::{Sized8 as _, BASE as ORIGIN}; }
pub const BASE: u32 = 0x4000;
const HIDDEN: u8 = 1;
#[cfg(feature = "deep")] pub type Word = u64;
#[cfg(not(feature = "deep"))] pub type Word = u16;
pub const SPEED: u8 = if cfg!(feature = "fast") { 9 } else { HIDDEN };
#[derive(Debug, Clone, Copy, PartialEq)] pub struct Pin(pub u8);
pub trait Sized8 { const BYTES: usize; fn double(&self) -> u8 { 2 } }
registers! { CTRL = 1, DATA = 2 }`,
  'hal/src/macros.rs': `macro_rules! registers { ($($name:ident = $at:expr),*) => { $(pub const $name: u32 = $crate::BASE + 4 * $at;)* } }
#[macro_export] macro_rules! offset { ($n:expr) => { $crate::BASE + $n } }
#[macro_export] macro_rules! word { () => { $crate::Word } }
#[macro_export] macro_rules! small { () => { 0..=9 } }`,
  'hal/src/impls.rs': `impl crate::Pin { pub const LAST: Self = Self(31); }
impl crate::Sized8 for crate::Pin { const BYTES: usize = 1; }
impl core::ops::Add<u8> for crate::Pin { type Output = Self; fn add(self, n: u8) -> Self { Self(self.0 + n) } }`,
  'hal/src/os/posix.rs': 'pub const SEPARATOR: char = inner::SLASH; mod inner;',
  'hal/src/os/inner.rs': "pub const SLASH: char = '/';",
  'hal/src/os/other.rs': "pub const SEPARATOR: char = '?';",
  'old/Cargo.toml': manifest(
    'old-timer',
    '[lib]\nname = "old"\npath = "lib.rs"\n[dependencies]\nhal = { path = "../hal", default-features = false }',
    2015,
  ),
  'old/lib.rs': `#[macro_use] extern crate hal as hardware;
pub const N: u8 = 1;
pub mod inner { use hardware::DATA; pub const N: u8 = 2; pub fn show() { «::N»; «N»; «DATA»; «offset!(1)»; } }
#[macro_export] macro_rules! first { () => { $crate::N } }`,
  'app/Cargo.toml': `[package]
name = "app"
version = "1.0.0"
edition.workspace = true
[dependencies]
board.workspace = true
old-timer = { path = "../old" }
[features]
default = ["on"]
on = []
off = []`,
  'app/src/lib.rs': 'pub const SIZE: u16 = 7;',
  'app/src/main.rs': `\ufeffmod net;\r
use board::{prelude::*, *};\r
const SIZE: usize = 64;\r
const HIDDEN: u8 = 5;
include!("../data/table.rs");
struct Frame { a: u8, #[cfg(feature = "off")] b: u64, #[cfg(feature = "on")] c: u8 }
enum Kind { A, #[cfg(feature = "off")] B, C }
fn main() {
    «app::SIZE»; «SIZE»; «HIDDEN»; «ORIGIN + CTRL»; «SPEED»; «SEPARATOR»; «Word::MAX»;
    «offset!(2)»; «<word!()>::BITS»; «matches!(12, small!())»; «old::first!()»;
    «Pin::LAST»; «Pin::BYTES»; «Pin(1).double()»; «Pin(1) + 2»;
    «TABLE[1]»; «include!("../data/sum.rs")»; «size_of::<Frame>()»; «Kind::C as u8»;
    «{ let x = 1; #[cfg(feature = "on")] let x = x + 1; #[cfg(feature = "off")] let x = x + 10; x }»;
    «match 1 { #[cfg(feature = "off")] 1 => 'a', _ => 'b' }»;
    «cfg!(all(debug_assertions, not(test), not(unheard_of)))»;
    «std::ffi::c_long::MAX»; «1u16.to_ne_bytes()»;
    net::build::show();
    old::inner::show();
}`,
  'app/data/table.rs': 'const TABLE: [u8; 2] = [1, SIZE as u8];',
  'app/data/sum.rs': 'SIZE + 1',
  'app/src/net.rs': 'pub mod build; mod nested { pub mod leaf; } const MTU: u16 = 1500;',
  'app/src/net/nested/leaf.rs': 'pub(in crate::net) const LEAF: u16 = super::super::MTU / 2;',
  'app/src/net/build.rs':
    'const SIZE: usize = 1; pub fn show() { «crate::SIZE»; «SIZE»; «super::nested::leaf::LEAF»; }',
};

describe('a workspace of three crates and two editions', () => {
  it('every marked expression has the value that it prints when Cargo builds it', async () => {
    const core = await loadCore();
    const printing = Object.entries(FILES).map(([name, text]) => [
      name,
      text.replace(/«(.*?)»/g, (_, source) => `println!("{} {} = {:?}", "${name}", r#"${source}"#, ${source})`),
    ]);
    const printed = await withProject(Object.fromEntries(printing), ({ folder }) =>
      cargo(['run', '-q'], join(folder, 'app'), join(folder, 'home')),
    );
    await withProject(FILES, async ({ marks }) => {
      const ours = [];
      for (const { place, name, source } of marks) {
        const outcome = await core.evaluateFile(...place);
        ours.push(`${name} ${source} = ${outcome.text ?? outcome.message}`);
      }
      assert.deepEqual(ours.sort(), printed.trim().split(/\r?\n/).sort());
    });
  });
});
