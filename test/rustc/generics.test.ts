import assert from 'node:assert/strict';
import { loadCore } from '../harness/core';
import { comparePrograms, explainProgram } from '../harness/programs/judge';

/** Items, and the statements of `main`. Every mark must have rustc's answer, with no caveat. */
const PROGRAMS = {
  'generic functions and constants': [
    `fn twice<T: std::ops::Add<Output = T> + Copy>(x: T) -> T { x + x }
     fn largest<T: PartialOrd + Copy>(items: &[T]) -> T { let mut best = items[0]; for &item in items { if item > best { best = item; } } best }
     fn apply<F>(f: F, n: u16) -> u16 where F: Fn(u16) -> u16 { f(f(n)) }
     fn total(items: impl IntoIterator<Item = u64>) -> u64 { items.into_iter().sum() }
     fn wide(n: impl Into<u64>) -> u64 { n.into() << 40 }
     fn bytes<T>() -> usize { size_of::<T>() }
     fn filled<const N: usize>(n: u8) -> [u8; N] { [n; N] }
     fn zero<T: Default>() -> T { T::default() }
     #[derive(Debug)] struct Field<const W: u32, T = u8>(T);
     impl<const W: u32, T> Field<W, T> { const MASK: u32 = (1 << W) - 1; fn get(self) -> T { self.0 } }`,
    `«twice(100u8)»; «twice(1.5f32)»; «largest(&[3i8, -9, 7])»; «apply(|n| n * 3, 5)»; «total([1, 2, 3])»; «wide(1u8)»;
     «bytes::<u32>() + bytes::<u16>()»; «filled::<3>(7)»; «zero::<(u8, bool)>()»; «Field::<3>::MASK + Field::<4>::MASK»;
     «Field::<1, u16>(9).get()»; «twice(200u8)»;`,
  ],
  'traits, their defaults and associated items': [
    `trait Bus { type Word: Copy + Into<u32>; const WIDTH: u32 = 8; const TOP: u32 = 1 << (Self::WIDTH - 1); fn idle() -> Self::Word; fn level() -> u32 { Self::idle().into() + Self::WIDTH } }
     struct Uart; struct Spi;
     impl Bus for Uart { type Word = u8; fn idle() -> u8 { 0xFF } }
     impl Bus for Spi { type Word = u16; const WIDTH: u32 = 16; fn idle() -> u16 { 1 } }
     fn top<B: Bus>() -> u32 { B::TOP }
     trait Scale<T> { fn scale(&self, by: T) -> u32; }
     impl Scale<u8> for u32 { fn scale(&self, by: u8) -> u32 { self * by as u32 } }
     impl Scale<bool> for u32 { fn scale(&self, by: bool) -> u32 { self + by as u32 } }
     trait Named { fn id(&self) -> u8 { 1 } } #[derive(Clone, Copy)] struct Own; impl Own { fn id(&self) -> u8 { 2 } } impl Named for Own {}
     fn id<T: Named>(named: T) -> u8 { named.id() }`,
    `«Uart::TOP»; «top::<Spi>()»; «Uart::level()»; «<Spi as Bus>::level()»; «<Spi as Bus>::Word::MAX»; «3u32.scale(4)»; «3u32.scale(true)»;
     «(id(Own), Own.id(), Named::id(&Own))»;`,
  ],
  "impls of std's traits": [
    `use std::{cmp::Ordering, ops::*};
     #[derive(Debug, Clone, Copy, Default)] struct M(i32);
     impl Add for M { type Output = M; fn add(self, o: M) -> M { M(self.0 + o.0) } }
     impl Mul<M> for i32 { type Output = M; fn mul(self, o: M) -> M { M(self * o.0) } }
     impl Neg for M { type Output = i64; fn neg(self) -> i64 { -self.0 as i64 } }
     impl ShlAssign<u8> for M { fn shl_assign(&mut self, n: u8) { self.0 <<= n } }
     impl Index<bool> for M { type Output = i32; fn index(&self, _: bool) -> &i32 { &self.0 } }
     impl PartialEq for M { fn eq(&self, o: &M) -> bool { self.0 % 10 == o.0 % 10 } }
     impl PartialOrd for M { fn partial_cmp(&self, o: &M) -> Option<Ordering> { o.0.partial_cmp(&self.0) } }
     impl From<u8> for M { fn from(n: u8) -> M { M(n as i32 + 1) } }
     #[derive(Debug)] struct Counted(u8); impl Clone for Counted { fn clone(&self) -> Self { Counted(self.0 + 1) } }
     struct Down(u8); impl Iterator for Down { type Item = u8; fn next(&mut self) -> Option<u8> { self.0 = self.0.checked_sub(1)?; Some(self.0) } }
     fn lift(n: Result<u8, u8>) -> Result<u8, M> { Ok(n? + 1) }
     fn sum<T: Add<Output = T>>(a: T, b: T) -> T { a + b }`,
    `«M(1) + M(2)»; «3 * M(2)»; «-M(2)»; «{ let mut m = M(1); m <<= 4; m }»; «M(5)[true]»; «(M(1) == M(11), M(1) != M(11), &M(1) < &M(2), M(1) >= M(2))»;
     «M::from(1)»; «{ let m: M = 7u8.into(); m }»; «M::default()»; «Counted(1).clone()»; «Down(4).map(|n| n * 2).collect::<Vec<_>>()»;
     «{ let mut t = 0; for n in Down(4) { t += n; } t }»; «(lift(Ok(1)), lift(Err(1)))»; «sum(M(4), M(5))»;`,
  ],
  'durations, wrappers, addresses and transmutes': [
    `use std::{mem::{offset_of, transmute}, num::*, time::Duration};
     #[repr(C)] struct Pair<A, B>(A, B); #[repr(C)] struct Block { id: u8, pair: Pair<u8, u32> }`,
    `«Duration::from_millis(90 * 1000)»; «Duration::new(1, 1_500_000_001) / 3»; «Duration::from_micros(1500).as_secs_f32()»; «Duration::from_nanos(1200) * 2»;
     «2 * Duration::from_secs(3) > Duration::ZERO»; «Duration::MAX.checked_add(Duration::from_nanos(1))»; «Duration::from_millis(2750).subsec_micros()»;
     «Duration::from_mins(2).saturating_sub(Duration::from_hours(1))»; «NonZeroU8::new(0)»; «NonZero::new(12u16).unwrap().trailing_zeros()»;
     «NonZeroU8::MIN.checked_add(254)»; «NonZeroI8::MIN.get()»; «Wrapping(250u8) + Wrapping(10)»; «(!Wrapping(1u16) << 17).0»;
     «{ let mut w = Wrapping(3i8); w *= 100; -w }»; «Saturating(250u8) + Saturating(10)»; «Saturating(i8::MIN) / Saturating(-1)»;
     «(offset_of!(Block, pair.1), std::mem::offset_of!(Pair<u8, u16>, 1))»; «0x4000_0000 as *mut u32»; «(0x40 as *const u8 as usize, std::ptr::null::<u8>() as usize)»;
     «unsafe { transmute::<f32, u32>(1.0) }»; «unsafe { transmute::<[i8; 2], [u8; 2]>([-1, 2]) }»;
     «(size_of::<Option<Box<u8>>>(), size_of::<Box<[u8]>>(), size_of::<Option<NonZeroU16>>(), size_of::<&dyn Send>(), align_of::<std::cell::Cell<u16>>())»;
     «Duration::ZERO - Duration::from_secs(1)»;`,
  ],
  'literals among code that is not run': [
    `use std::{cell::Cell, collections::*, io::{self, Read, Seek, Write}, rc::Rc, sync::{atomic::*, Mutex}};
     trait Port { type Word; fn put(&self, n: u16) -> i8; fn word(&self) -> Self::Word; }
     struct Null; impl Port for Null { type Word = u32; fn put(&self, _: u16) -> i8 { 0 } fn word(&self) -> u32 { 0 } }
     fn generic<P: Port<Word = u32>>(port: &P, object: &dyn Port<Word = u32>) { port.put(«1»); let _ = port.word() > «2»; let _ = object.put(«3») == «4»; }
     fn stream<S: Read + Write + Seek>(mut s: S) -> io::Result<u64> { s.write_all(&[«1»])?; let _ = s.read(&mut [«0»; 2])? + «1»; Ok(s.seek(io::SeekFrom::Current(«-1»))? + «5») }
     fn raw(p: *mut u16) { unsafe { *p &= «!(0x3 << 4)»; p.add(«0»).write_volatile(p.read() | «1»); } }
     fn boxed() -> Box<dyn Fn(u8) -> i64> { Box::new(|n| (n + «1») as i64) }
     fn evens() -> impl Iterator<Item = u16> + Clone { («0»..9).step_by(2) }`,
    `generic(&Null, &Null); let _ = stream(io::Cursor::new(Vec::new())); raw(&mut «0»); let _ = boxed()(«2») + «3»; let _ = evens().map(|n| n + «1»).count();
     let mut map: HashMap<u16, i8> = HashMap::new(); map.insert(«1», «2»); *map.entry(«3»).or_insert(«0») += «1»; let _ = map[&«1»] > «0»;
     AtomicU16::new(«1»).fetch_add(«2», Ordering::SeqCst); let shared = Rc::new(Cell::new(0u64)); shared.set(shared.get() + «1»);
     *Mutex::new(0i16).lock().unwrap() -= «1»; let mut queue = VecDeque::new(); queue.push_back(«1»); let _: Option<u128> = queue.pop_front();
     std::net::Ipv4Addr::new(«127», 0, 0, 1); let mut v = vec![0u8]; v.reserve(«9»); let _ = unsafe { *v.get_unchecked(«0») } + «1»;
     `,
  ],
  'bounds of associated types, typed receivers, C and thread-local items': [
    `use std::{cell::Cell, pin::Pin, rc::Rc};
     fn lengths<I, P>(items: I) where I: IntoIterator<Item = P>, P: AsRef<[u8]> { for item in items.into_iter() { let _ = item.as_ref().len() + «1»; } }
     trait Section { type Word: Into<u64>; fn flags(&self) -> Self::Word; }
     trait File { type Word: Into<u64>; type Section: Section<Word = Self::Word>; }
     impl Section for () { type Word = u8; fn flags(&self) -> u8 { 1 } }
     impl File for () { type Word = u8; type Section = (); }
     fn is_set<F: File>(section: &F::Section) -> bool { section.flags().into() & 2u64 != «0» }
     struct Task;
     impl Task { fn poll(self: Pin<&mut Self>) -> u8 { 1 } fn share(self: &Rc<Self>) -> i16 { 1 } }
     extern "C" { fn printf(format: *const u8, ...) -> std::ffi::c_int; }
     thread_local! { static COUNT: Cell<u16> = const { Cell::new(0) }; }`,
    `lengths(["a"]); is_set::<()>(&()); let _ = Pin::new(&mut Task).poll() + «1»; let _ = Rc::new(Task).share() + «1»;
     let _ = unsafe { printf([0u8].as_ptr(), «2», 3u64) } + «1»; COUNT.with(|count| count.set(«!1»));`,
  ],
  'derives over fields with impls of their own, and `Deref`': [
    `#[derive(Debug)] struct Odd(u8);
     impl Clone for Odd { fn clone(&self) -> Odd { Odd(self.0 + 1) } }
     impl PartialEq for Odd { fn eq(&self, other: &Odd) -> bool { self.0 % 2 == other.0 % 2 } }
     #[derive(Debug, Clone, PartialEq)] enum Slot { Empty, Full(Odd, u8) }
     #[derive(Debug)] struct Word((u8, i8));
     impl std::ops::Deref for Word { type Target = (u8, i8); fn deref(&self) -> &(u8, i8) { &self.0 } }
     impl std::ops::DerefMut for Word { fn deref_mut(&mut self) -> &mut (u8, i8) { self.0.0 += 10; &mut self.0 } }
     struct Bytes(Vec<u8>);
     impl std::ops::Deref for Bytes { type Target = Vec<u8>; fn deref(&self) -> &Vec<u8> { &self.0 } }
     impl std::ops::DerefMut for Bytes { fn deref_mut(&mut self) -> &mut Vec<u8> { &mut self.0 } }`,
    `«Slot::Full(Odd(1), 2).clone()»; «vec![Odd(1)].clone()»; «Slot::Full(Odd(1), 2) == Slot::Full(Odd(3), 2)»; «Slot::Empty != Slot::Empty»;
     «Some(Odd(1)) == Some(Odd(2))»; «[Odd(1)] == [Odd(3)]»; «*Word((1, 2))»; «Word((1, 2)).1»; «{ let mut w = Word((1, 2)); w.1 = 5; (*w).1 += 1; w }»;
     «{ let mut b = Bytes(vec![1]); let r = &mut b; r.push(2); r.iter().sum::<u8>() }»;`,
  ],
  'impls for one instance, fields of an associated type, and seconds as floats': [
    `#[derive(Debug)] struct Only<T>(T);
     impl Default for Only<u8> { fn default() -> Self { Only(9) } }
     impl Clone for Only<u16> { fn clone(&self) -> Self { Only(9) } }
     fn cloneable<T: Clone>(_: T) {}
     trait Has { type Out; } impl Has for bool { type Out = u32; }
     struct Pair<T: Has>(T, T::Out);`,
    `std::mem::take(&mut Only(«!0»)); cloneable(Only(«!0»)); let _ = [Only(«!0»), Default::default()]; «Pair(true, !0).1»;
     «std::time::Duration::from_secs_f64(0.999_999_999_5)»; «std::time::Duration::from_secs_f32(4.2e-7)»;`,
  ],
  "std's code over a user's order or iterator": [
    `use std::{cmp::Ordering, io::{Cursor, Read, Write}, num::{NonZeroU8, Wrapping}, ops::Add, time::Duration};
     #[derive(Debug, Clone, Copy, PartialEq, Eq)] struct Down(u8);
     impl Ord for Down { fn cmp(&self, other: &Down) -> Ordering { other.0.cmp(&self.0) } }
     impl PartialOrd for Down { fn partial_cmp(&self, other: &Down) -> Option<Ordering> { Some(self.cmp(other)) } }
     impl Add for Down { type Output = u8; fn add(self, _: Down) -> u8 { 1 } }
     impl Add for &Down { type Output = u8; fn add(self, _: &Down) -> u8 { 2 } }
     struct Parity(u8); impl PartialEq for Parity { fn eq(&self, other: &Parity) -> bool { self.0 % 2 == other.0 % 2 } }
     struct Fibonacci(u32, u32);
     impl Iterator for Fibonacci { type Item = u32; fn next(&mut self) -> Option<u32> { *self = Fibonacci(self.1, self.0 + self.1); Some(self.0) } }`,
    `«{ let mut all = [Down(1), Down(3), Down(2)]; all.sort(); all }»; «[Down(1), Down(3)].iter().max()»; «(1, Down(1)) < (1, Down(2))»;
     «[Parity(1)].contains(&Parity(3))»; «Fibonacci(0, 1).skip(1).take(5).collect::<Vec<_>>()»; «Down(1).add(Down(1))»;
     «format!("{:?} {:#04x} {:>3}", Duration::from_millis(1500), NonZeroU8::MIN, Wrapping(7u8))»; «Into::<u64>::into(1u8) << 40»;
     let _ = vec![«1»].write_all(b"a"); let _ = Cursor::new(vec![«2»]).read(&mut [0]); let word = 0u16; let _ = unsafe { *std::ptr::addr_of!(word) } + «1»;`,
  ],
};

describe('generics, traits and the rest of std', () => {
  for (const [name, [items, statements]] of Object.entries(PROGRAMS)) {
    it(name, async () => {
      const source = `${items}\nfn main() { ${statements.replace(/(^|;)(\s*)«/g, '$1$2let _ = «').replace(/(;\s*)«/g, '$1let _ = «')} }`;
      const [result] = await comparePrograms(await loadCore(), [{ source, edition: 2021 }]);
      assert.equal(result.verdict, 'agrees', explainProgram(result).replace(/ {2}mark \d+: agrees\n.*\n.*\n?/g, ''));
      // A mark after a panic is never compared.
      assert.equal(result.theirs.marks.filter(Boolean).length, result.ours.length, 'Every mark must be reached.');
      assert.deepEqual(
        result.ours.filter(({ caveats }) => caveats),
        [],
      );
    });
  }
});
