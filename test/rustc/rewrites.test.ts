import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { allChunkRewrites } from '../../src/core/features/all-chunks';
import { codeActions, REWRITES } from '../../src/core/features/code-actions';
import { applyEdits } from '../../src/core/syntax/edit';
import { codeTokens } from '../../src/core/syntax/lexer';
import { analyse, loadCore } from '../harness/core';
import { complaintsAbout, formatted } from '../harness/lints';
import { unmark } from '../harness/marks';
import { askRustc } from '../harness/oracle';

before(loadCore);

const D = 'let d = vec![1u8, 2, 3, 4, 5, 6, 7, 8, 9];';
const B = 'let b = [0x12u8, 0x34, 0x56, 0xF8];';
const X = 'let x = 0x8765_4321u32;';
const EACH = '[0u32, 1, 31, 32, 77].map(|n|';

/** For each title: blocks in which it is offered, with text that the result has, and blocks in which it is not. */
const CASES = [
  {
    title: /^(Map the array|Collect into)/,
    expected: '[2, 4]',
    offered: [
      ['let a: [u8; 2] = [1, 2].into_iter().map(|n| n * 2).$0collect(); a', '[1, 2].map(|n| n * 2);'],
      ['let s = [1u8, 2]; let a: [u8; 2] = s.iter().map(|n| n * 2).$0collect(); a', 's.each_ref().map('],
      ['let s = &[1u8, 2]; s.iter().copied() // each\n.map(|n| n * 2).$0collect::<[u8; 2]>()', 's // each\n.map('],
      ['let s = [1u8, 2]; let a: [u8; 2] = s.iter().map(|n| n * 2).$0collect(); a', 'try_into()', { minor: 76 }],
      ['let a: [u8; 2] = [1, 2, 4].into_iter().filter(|n| n % 2 == 0).$0collect(); a', 'expected 2 items'],
      ['(1..3).map(|n| n * 2).$0collect::<[u8; 2]>()', '<[u8; 2]>::try_from((1..3)'],
      ['fn f(i: impl Iterator<Item = u8>) -> [u8; 2] { i.$0collect() } f([2, 4].into_iter())', 'try_into()'],
      ['struct N(u8); let a: [N; 2] = (1..3).map(N).$0collect(); a.map(|n| n.0 * 2)', 'unwrap_or_else'],
      ['let a: [u8; 2] = (1..3).map(|n| n * 2).$0collect(); a', 'std::convert::TryFrom', { edition: 2018 }],
    ],
    absent: [
      ['let a: Vec<u8> = (1..3).$0collect();'],
      ['let a = (1..3).$0collect::<Vec<[u8; 2]>>();'],
      ['let a: Foreign = (1..3).$0collect();'],
      ['other((1..3).$0collect());'],
      ['let a: [u8; 2] = [1u8, 2].iter().$0collect();'],
      ['let a: [u8; 2] = (1..3u16).$0collect();'],
      ['let a: [u8; 2] = (1..3).$0collect();', { lacksStd: true }],
      ['struct S; impl S { fn collect(self) -> [u8; 1] { [1] } } let a: [u8; 1] = S.$0collect();'],
      ['$0let n = 1; let a: [u8; 2] = (1..3).collect();'],
    ],
  },
  {
    title: /from_[lb]e_bytes/,
    offered: [
      [`${B} (b[0] as u16) << 8 $0| b[1] as u16`, 'u16::from_be_bytes([b[0], b[1]])'],
      [
        `${B} u32::from(b[0]) | u32::from($0b[1]) << 8 | u32::from(b[2]) << 16 | u32::from(b[3]) << 24`,
        'u32::from_le_bytes([b[0], b[1], b[2], b[3]])',
      ],
      [`${B} ((b[3] as i16) << 8 $0| (b[0] as i16)) as i64`, 'i16::from_be_bytes([b[3], b[0]]) as i64'],
      [
        `${B} (b[1] as u32) << 8 $0| (b[3] as u32) << 24 | b[0] as u32 | (b[2] as u32) << 16`,
        'from_le_bytes([b[0], b[1], b[2], b[3]])',
      ],
      [`${B} (b[0] as u16) << 8 // high\n $0| b[1] as u16 /* low */`, '// high\n'],
      ['let mut i = 1u8..; (i.next().unwrap() as u16) << 8 $0| i.next().unwrap() as u16', 'from_be_bytes'],
    ],
    absent: [
      [`${B} (b[0] as u32) << 8 $0| b[1] as u32;`],
      [`${B} (b[0] as u16) << 4 $0| b[1] as u16;`],
      ['let b = [1i8, -1]; (b[0] as u16) << 8 $0| b[1] as u16;'],
      ['let b = [1u16, 300]; (b[0] as u16) << 8 $0| b[1] as u16;'],
      ['let b = other(); (b[0] as u16) << 8 $0| b[1] as u16;'],
      [`${B} (b[0] as u16) << 8 $0| b[1] as u16 | 1;`],
      ['fn n() -> u8 { 1 } (n() as u32) << 8 $0| (n() as u32) << 24 | n() as u32 | (n() as u32) << 16;'],
      [`${B} custom!((b[0] as u16) << 8 $0| b[1] as u16);`],
    ],
  },
  {
    title: /`(first|last)_chunk/,
    offered: [
      [`${D} u32::from_le_bytes(d[..4].$0try_into().unwrap())`, '(*d.first_chunk::<4>().unwrap())'],
      [
        `${D} const N: usize = 2; let a: [u8; N] = d[0..$0N].try_into().expect("short"); a`,
        '*d.first_chunk::<N>().expect("short")',
      ],
      [`${D} let a: &[u8; 3] = d[d.len() - 3..].try_into().$0unwrap(); *a`, '= d.last_chunk::<3>()'],
      [`${D} let a: [u8; 4] = (&d[..2 * 2]).$0try_into().unwrap(); a`, 'first_chunk::<{ 2 * 2 }>'],
      [
        'let mut d = [1, 2, 3]; let a: &mut [u8; 2] = (&mut d[..2]).$0try_into().unwrap(); a[0] = 9; d',
        'first_chunk_mut',
      ],
      ['let d: &[u8] = &[1]; let a: [u8; 2] = d[..2].$0try_into().unwrap(); a', 'first_chunk'],
    ],
    absent: [
      [`${D} let a: [u8; 3] = d[..4].$0try_into().unwrap();`],
      [`${D} let a: [u8; 2] = d[1..3].$0try_into().unwrap();`],
      [`${D} let n = 2; let a: [u8; 2] = d[..n].$0try_into().unwrap();`],
      [`${D} let a: Vec<u8> = d[..2].$0try_into().unwrap();`],
      [`${D} other(d[..2].$0try_into().unwrap());`],
      [`${D} let a: [u8; 2] = d[..2].$0try_into().unwrap();`, { minor: 76 }],
      [`${D} let e = [0; 3]; let a: [u8; 2] = d[e.len() - 2..].$0try_into().unwrap();`],
      ['let a: [u8; 2] = other()[..2].$0try_into().unwrap();'],
    ],
  },
  {
    title: /as_chunks|array_windows/,
    offered: [
      [`${D} d.$0chunks_exact(2).map(|c| c[0] + c[1]).collect::<Vec<_>>()`, 'as_chunks::<2>().0.iter().map'],
      [
        `${D} let mut n = 0; for c in d.$0chunks_exact(4) { n += c.iter().sum::<u8>() + c.len() as u8; } n`,
        'in d.as_chunks::<4>().0 {',
      ],
      [
        `${D} const N: usize = 3; d.$0windows(N).enumerate().filter(|(i, w)| w[0] > *i as u8).count()`,
        'array_windows::<N>()',
      ],
      [
        `${D} d.$0chunks_exact(4).map(|c| u32::from_le_bytes(c.try_into().unwrap())).collect::<Vec<_>>()`,
        'u32::from_le_bytes(*c))',
      ],
      [
        `${D} let mut n = 0; for c in d.$0chunks_exact(2) { let a: &[u8; 2] = c.try_into().expect("two"); n += a[1]; } n`,
        '= c;',
      ],
      [
        `${D} d.$0chunks_exact(2).map(|c| <[u8; 2]>::try_from(c).unwrap().map(|n| n + 1)).collect::<Vec<_>>()`,
        '(*c).map(',
      ],
      [
        'let mut d = [1u8; 5]; for c in d.$0chunks_exact_mut(2) { c.copy_from_slice(&7u16.to_be_bytes()); } d',
        'in d.as_chunks_mut::<2>().0 {',
      ],
      ['let mut d = [1u8; 5]; d.$0chunks_exact_mut(2).for_each(|c| c[1] = 3); d', '.0.iter_mut().for_each'],
      [`${D} let mut a = [0; 2]; for c in d.$0chunks_exact(2) { a.copy_from_slice(c); } a`, 'as_chunks'],
      [`${D} fn last(c: &[u8]) -> u8 { c[1] } d.$0chunks_exact(2).map(|c| last(c)).sum::<u8>()`, 'as_chunks'],
      [`${D} d.$0chunks_exact(4).remainder().to_vec()`, 'as_chunks::<4>().1.to_vec()'],
      [
        `${D} let mut n = 0; let mut it = d.$0chunks_exact(2); for c in &mut it { n += c[0]; } n + it.remainder()[0]`,
        'let (it, remainder) = d.as_chunks::<2>(); for c in it { n += c[0]; } n + remainder[0]',
      ],
      [
        `${D} let it = d.$0chunks_exact(2); let tail = it.remainder(); (it.map(|c| c[1]).sum::<u8>(), tail.len())`,
        'let (it, tail) = d.as_chunks::<2>();\nlet it = it.iter(); (it.map',
      ],
      [`${D} let mut out = vec![0u8]; out.extend(d.$0chunks_exact(2).map(|c| c[0])); out`, 'as_chunks'],
      [
        'fn f(d: &[u8]) -> impl Iterator<Item = u8> { d.$0chunks_exact(2).map(|c| c[1]) } f(&[1, 2, 3]).sum::<u8>()',
        'as_chunks',
      ],
      [
        `${D} let (mut n, mut it) = (0, d.$0chunks_exact(2)); while let Some(c) = it.next() { n += c[0]; } n`,
        'as_chunks',
      ],
      [
        'let mut d = [1u8; 5]; let mut it = d.$0chunks_exact_mut(2); for c in it.by_ref() { c[0] = 2; } it.into_remainder()[0] = 3; d',
        'remainder[0] = 3',
      ],
      [
        'fn f<const N: usize>(d: &[u8]) -> Vec<[u8; N]> { d.$0chunks_exact(N).map(|c| -> [u8; N] { c.try_into().unwrap() }).collect() } f::<2>(&[1, 2, 3])',
        'as_chunks::<N>()',
      ],
      [`${D} d.$0windows(2).all(|w| w[0] < w[1])`, 'array_windows::<2>()', { minor: 94 }],
      [`${D} let it = d.$0chunks_exact(2); it.rev().map(|c| format!("{:?}", c)).collect::<Vec<_>>()`, 'as_chunks'],
      [
        `${D} let mut t = 0; for (i, c) in d.$0chunks_exact(3).enumerate() { for x in c { t += i * *x as usize; } } t`,
        'as_chunks',
      ],
      ...[
        '$0for (i, c) in d.chunks_exact(2).enumerate() { n += i + u16::from_le_bytes(c.try_into().unwrap()) as usize; }',
        'for (i, $0c) in d.chunks_exact(2).enumerate() { n += i + c[1] as usize; }',
        'for c $0in d.chunks_exact(2) { n += c[1] as usize; }',
        'for (i, c) in d.chunks_exact(2).$0enumerate() { n += i + c[1] as usize; }',
        'for (i, c) in (1..).$0zip(d.chunks_exact(2)) { n += i * c[1] as usize; }',
        'let it = d.chunks_exact(2); $0for c in it { n += c[1] as usize; }',
        'for c in d.chunks_exact(2) { n += u16::from_le_bytes($0c.try_into().unwrap()) as usize; }',
        'for c in d.chunks_exact(2) { let a = <[u8; 2]>::$0try_from(c).unwrap(); n += a[1] as usize; }',
        'd.chunks_exact(2).for_each(|c| { let a: [u8; 2] = c.try_into().$0unwrap(); n += a[1] as usize; });',
        'for c in d.$0chunks_exact(2) { n += u16::from_le_bytes(c.try_into().unwrap_or([0; 2])) as usize; }',
      ].map((code) => [`${D} let mut n = 0; ${code} n`, 'd.as_chunks::<2>()']),
      ...[
        ['Result<u32, std::array::TryFromSliceError>', '?', 'Ok(n)'],
        ['Result<u32, Box<dyn std::error::Error>>', '?', 'Ok(n)'],
        ['Option<u32>', '.ok()?', 'Some(n)'],
        ['Result<u32, String>', '.map_err(|e| format!("{e}"))?', 'Ok(n)'],
        ['Result<u32, u8>', '.ok().ok_or(1)?', 'Ok(n)'],
      ].map(([type, ending, result]) => [
        `fn f(d: &[u8]) -> ${type} { let mut n = 0; for c in d.chunks_exact(4) { n ^= u32::from_le_bytes(c.$0try_into()${ending}); } ${result} } f(&[1, 2, 3, 4, 5]).unwrap()`,
        'u32::from_le_bytes(*c);',
      ]),
      [
        `${D} d.$0chunks_exact(2).filter_map(|c| Some(u16::from_le_bytes(c.try_into().ok()?))).max()`,
        '.map(|c| u16::from_le_bytes(*c))',
      ],
      [
        `${D} d.$0chunks_exact(2).map(|c| Ok(u16::from_le_bytes(c.try_into()?))).collect::<Result<Vec<_>, std::array::TryFromSliceError>>().unwrap()`,
        'Ok(u16::from_le_bytes(*c))',
      ],
      [`${D} d.$0windows(2).map(|w: &[u8]| w[0]).max()`, '|w: &[u8; 2]|'],
      ['[1, 2].$0chunks_exact(2).map(|c: &[u8]| c[1]).max()', '|c: &[u8; 2]|'],
      [
        `${D} d.$0chunks_exact(2).zip(d.chunks(3)).map(|(a, b): (&[u8], &[u8])| a[1] + b[0]).max()`,
        '(&[u8; 2], &[u8])',
      ],
      [
        `${D} let mut m = std::collections::BTreeMap::new(); for c in d.$0chunks_exact(4) { *m.entry(u32::from_le_bytes(c.try_into().unwrap())).or_insert(0) += 1; } m`,
        'from_le_bytes(*c)',
      ],
      [`${D} d.$0chunks_exact(3).map(|c| c.try_into().unwrap()).collect::<Vec<[u8; 3]>>()`, '.0.to_vec()'],
      [`${D} d.$0chunks_exact(2).nth(1).map(|c| c[0])`, '.0.get(1)'],
      [`${D} struct WORD {} const WORD: usize = 4; d.$0chunks_exact(WORD).count()`, '::<{ WORD }>().0.len()'],
    ],
    absent: [
      [`${D} let v: Vec<&[u8]> = d.$0chunks_exact(2).collect();`],
      [`${D} for c in d.$0chunks_exact(2) { other(c); }`],
      [`${D} for c in d.$0chunks_exact(2) { let s: &[u8] = c; }`],

      [`${D} let n = 2; d.$0chunks_exact(n).count();`],
      [`${D} d.$0chunks_exact(0).count();`],
      [`${D} let mut out = vec![0u8]; for c in d.$0chunks_exact(2) { out.extend_from_slice(&c); }`],
      [`${D} fn any(_: &[u8]) -> bool { true } d.$0chunks_exact(2).filter(|c| any(c)).count();`],
      [`${D} for c in d.$0chunks_exact(2) { let [a, b] = c else { continue }; }`],
      [`${D} let mut out: Vec<&[u8]> = vec![]; out.extend(d.$0chunks_exact(2));`],
      [`${D} d.$0chunks_exact(2).map(|c| u32::from_le_bytes(c.try_into().unwrap())).count();`],
      [`${D} for c in d.$0chunks_exact(2) { let a: Result<[u8; 2], _> = c.try_into(); }`],
      [`${D} fn size<T: ?Sized>(_: &T) {} for c in d.$0chunks_exact(2) { size(c); }`],
      [`${D} let it = d.$0chunks_exact(2); it.remainder(); other(it);`],
      ['fn f<const N: usize>(d: &[u8]) { d.$0chunks_exact(N * 2).count(); }'],

      [`${D} d.$0windows(2).any(|w| w == &d[..3]);`],
      [`${D} d.$0windows(2).map(|w| w[2]).count();`],
      [`${D} for w in d.$0windows(2) { match w { [a] => {} _ => {} } }`],
      [`${D} for c in d.chunks_exact(2) { $0println!("{}", c[0]); }`],
      [`${D} for c in d.chunks_exact(2) { $0for n in c {} }`],
      [`${D} $0for c in d.chunks(2) { c[0]; }`],
      [`${D} $0for n in other(d.chunks_exact(2)) {}`],
      [`${D} for c in d.chunks_exact(4) { let a: [u8; 2] = d[..2].$0try_into().unwrap(); }`],
      [`${D} for c in d.chunks_exact(4) { let n: u8 = c.len().$0try_into().unwrap(); }`],
      [`${D} for c in d.$0chunks_exact(2) { let a: [u8; 2] = c.try_into().ok().ok_or(other())?; }`],
      [`${D} for c in d.$0chunks_exact(2) { let a: [u8; 2] = c.try_into().map(|a| a)?; }`],
      [
        `${D} let s = String::new(); for c in d.$0chunks_exact(2).next() { let a: [u8; 2] = c.try_into().map_err(|_| s)?; }`,
      ],
      [`${D} for (i, c) in d.$0chunks_exact(2).enumerate() { let a: [u8; 2] = c.try_into().map_err(|_| i)?; }`],
      [`${D} d.$0chunks_exact(2).map(|c| { let a: [u8; 2] = c.try_into()?; Ok(a[0]) }).count();`],
      [`${D} d.$0chunks_exact(2).map(|c| async move { let a: [u8; 2] = c.try_into().ok()?; Some(a) }).count();`],
      [`${D} d.$0chunks_exact(2).map(|c: &[u8]| -> &[u8] { c }).count();`],
      ['[1, 2].$0chunks_exact(2).map(|c| <[u8; 2]>::try_from(c).unwrap()).count();'],
      [`${D} for c in d.$0chunks_exact(2) { custom!(c => 1); }`],
      [`${D} d.$0chunks_exact(2).count();`, { minor: 87 }],
      [`${D} d.$0windows(2).count();`, { minor: 93 }],
      ['fn f(d: &[u8]) -> impl Iterator<Item = &[u8]> { d.$0chunks_exact(2) }'],
      ['other().$0windows(2).count();'],
      [`${D} d.$0chunks_exact(2).map(|c| c.map(|x| x)).count();`],
      [`${D} let mut last = &d[..0]; for c in d.$0chunks_exact(2) { last = c; }`],
      [`${D} d.$0chunks_exact(2).chain(d.chunks(3)).count();`],
      [`${D} d.$0chunks_exact(2).map(size_of_val).count();`],
    ],
  },
  {
    title: /^Use `rotate_\w+`$/,
    offered: [
      [`${X} (x << 7) $0| (x >> 25)`, '; x.rotate_left(7) }'],
      [`${X} $0x >> 25 | x << 7`, 'x.rotate_left(7)'],
      [`${X} ((x >> 3) $0^ (x << 29)) + 1`, '; x.rotate_right(3) + 1'],
      [`${X} (x >> 3u8) $0+ (x << 29u8)`, 'x.rotate_right(3)'],
      [`${X} 5 ^ (x >> 3) $0^ (x << 29) ^ (x >> 10)`, '5 ^ x.rotate_right(3) ^ (x >> 10)'],
      [`${X} const R: usize = 9; (x << R) $0^ (x >> (32 - R))`, 'x.rotate_left(R as u32)'],
      [`${X} const L: u32 = 9; const R: u32 = 23; (x << L) $0| (x >> R)`, '= 9; x.rotate_left(L)'],
      [`${X} const R: u32 = 23; (x << 9) $0| (x >> R)`, 'x.rotate_right(R)'],
      [`${X} const W: u32 = 32; const L: u32 = 9; const R: u32 = W - 9; (x << L) $0| (x >> R)`, '32; const R'],
      [`${X} let l = 9u32; let r = 32 - l; (x << l) $0| (x >> r)`, 'x.rotate_right(r)'],
      [`${X} x.wrapping_shl(5) $0| x.wrapping_shr(27)`, 'x.rotate_left(5)'],
      [`${X} ${EACH} x.wrapping_shr(n) $0| x.wrapping_shl(n.wrapping_neg()))`, 'x.rotate_right(n)'],
      [`${X} ${EACH} (x << (n & 31)) $0| (x >> (32u32.wrapping_sub(n) % 32)))`, 'x.rotate_left(n)'],
      [`${X} ${EACH} (x << (n % 32)) $0| (x >> ((32 - n % 32) % 32)))`, 'x.rotate_left(n)'],
      ['let mut a = [0x81u8, 2]; a[0] = (a[0] << 1) $0| (a[0] >> 7); a', 'a[0] = a[0].rotate_left(1);'],
      ['let p = &mut 0x8001u16; *p = (*p << 4) $0| (*p >> 12); *p', '*p = (*p).rotate_left(4);'],
      ['[0x81u8].iter().map(|x| (x << 1) $0| (x >> 7)).max()', 'x.rotate_left(1)'],
      ['let s = (3u128,); (s.0 << 127) $0| (s.0 >> 1)', 's.0.rotate_right(1)'],
      ['const fn f(x: u64) -> u64 { (x << 32) $0| (x >> 32) } const A: u64 = f(7); A', 'x.rotate_left(32)'],
      ['let x = usize::MAX - 5; (x << 7) $0| (x >> (usize::BITS - 7))', 'x.rotate_left(7)'],
    ],
    absent: [
      [`${X} (x << 7) $0| (x >> 24);`],
      [`${X} (x << 7) $0& (x >> 25);`],
      [`${X} (x << 7) $0| (x << 25);`],
      [`${X} let y = x; (x << 7) $0| (y >> 25);`],
      [`${X} 1 ^ (x << 7) $0| (x >> 25);`],
      [`${X} ${EACH} (x << n) $0| (x >> (32 - n)));`],
      [`${X} ${EACH} x.wrapping_shl(n) $0^ x.wrapping_shr(n.wrapping_neg()));`],
      [`${X} ${EACH} (x << (n & 15)) $0| (x >> (n.wrapping_neg() & 15)));`],
      [`${X} x.wrapping_shl(0) $0+ x.wrapping_shr(32);`],
      [`${X} const L: u32 = if cfg!(unix) { 7 } else { 8 }; (x << L) $0| (x >> 25);`],
      [`${X} const L: u32 = 9; const R: u32 = 23; other!(); (x << L) $0| (x >> R);`],
      ['let x = -5i32; (x << 7) $0| (x >> 25);'],
      ['let x = 5usize; (x << 7) $0| (x >> 57);'],
      ['let x = 5usize; (x << 7) $0| (x >> (u64::BITS - 7));'],
      [
        '#[cfg(unix)] type W = usize; #[cfg(not(unix))] type W = u8; let x = 5usize; (x << 7) $0| (x >> (W::BITS - 7));',
      ],
      ['let x = 5usize; (x << 7) $0| (x >> (std::ffi::c_ulong::BITS - 7));'],
      ['let x = 5u64; (x << 7) $0| (x >> (usize::BITS - 7));'],
      ['let x = 5; let y: u32 = (x << 7) $0| (x >> 25);'],
      ['let x = other(); let y: u32 = (x << 7) $0| (x >> 25);'],
      ['fn x() -> u32 { 1 } (x() << 7) $0| (x() >> 25);'],
      ['let x = std::num::Wrapping(5u32); (x << 7) $0| (x >> 25);'],
      ["const X: u32 = 5; let a: &'static u32 = &((X << 7) $0| (X >> 25));"],
    ],
  },
  {
    title: /rotate_.*changes behaviour/,
    offered: [
      [`${X} [1u32, 31].map(|n| (x << n) $0| (x >> (32 - n)))`, 'x.rotate_left(n)'],
      [`${X} [1u8, 31].map(|n| (x << (u32::BITS - n as u32)) $0| (x >> n))`, 'x.rotate_right(n as u32)'],
      [`${X} [0i32, 32].map(|n| (x << (n & 31)) $0| (x >> ((32 - n) & 31)))`, 'x.rotate_left(n as u32)'],
      [`${X} [1u32, 9].map(|n| (x << (n + 1)) $0| (x >> (32 - (n + 1))))`, 'x.rotate_left(n + 1)'],
      ['fn f<const N: u32>(x: u8) -> u8 { (x << N) $0| (x >> (8 - N)) } f::<3>(0xF1)', 'x.rotate_left(N)'],
    ],
    absent: [
      [`${X} ${EACH} (x << n) $0^ (x >> (32 - n)));`],
      [`${X} ${EACH} (x << n) $0+ (x >> (32 - n)));`],
      [`${X} ${EACH} (x << n) $0| (x >> (31 - n)));`],
      [`${X} ${EACH} (x << n + 1) $0| (x >> (32 - n + 1)));`],
      [`${X} fn n() -> u32 { 1 } (x << n()) $0| (x >> (32 - n()));`],
    ],
  },
  {
    title: /split_first_chunk/,
    offered: [
      [
        `${D} let (head, rest) = d.$0split_at(4); (u32::from_le_bytes(head.try_into().unwrap()), rest.len(), head[0])`,
        'split_first_chunk::<4>().unwrap(); (u32::from_le_bytes(*head)',
      ],
      [`${D} u16::from_be_bytes(d.$0split_at(2).0.try_into().unwrap())`, '(*d.split_first_chunk::<2>().unwrap().0)'],
      [
        'let mut d = [1u8; 3]; let (a, b) = d.$0split_at_mut(2); let a: &mut [u8; 2] = a.try_into().unwrap(); a[0] = 5; b[0] = 6; d',
        'split_first_chunk_mut',
      ],
    ],
    absent: [
      [`${D} let (head, rest) = d.$0split_at(4); head.len();`],
      [`${D} let (head, rest) = d.$0split_at(7); let a: [u8; 2] = rest.try_into().unwrap();`],
      [`${D} let (head, rest) = d.$0split_at(2); let a: [u8; 2] = head.try_into().unwrap(); other(head);`],
      [
        `${D} let mut rest = &d[..]; let head; (head, rest) = rest.$0split_at(2); let a: [u8; 2] = head.try_into().unwrap();`,
      ],
      [`${D} let (head, rest) = d.$0split_at(2); let a: [u8; 2] = head.try_into().unwrap();`, { minor: 76 }],
    ],
  },
  {
    title: /^Checked conversion.*(toward zero|`) \(changes behaviour/,
    offered: [
      ['let x = 255.9f32; x $0as u8', 'f32_to_u8(x.trunc())'],
      ['-128.9 $0as i8', 'f64::trunc(-128.9)'],
      ['let x = 1.5f64; (x * 2.0) $0as usize + 1', 'f64_to_usize((x * 2.0).trunc()) + 1'],
      ['let x = 2.5f32; x.round() $0as i32', 'f32_to_i32(x.round())'],
      ['f32::MAX $0as u128', 'u128::MAX'],
      ['18446744073709549568.0 $0as u64', 'u64::MAX'],
    ],
    absent: [
      ['1 $0as u8;'],
      ['1.5 $0as f32;'],
      ['other() $0as u8;'],
      ['const A: u8 = 1.5 $0as u8;'],
      ['const fn f(x: f32) -> u8 { x $0as u8 }'],
      ['1.5 $0as u8;', { lacksStd: true }],
      ['1.5 $0as Foreign;'],
      ['1.5 $0as u8;', { minor: 42 }],
      ["let a: &'static [u8] = &[1.5 $0as u8];"],
    ],
  },
  {
    title: /sum::/,
    offered: [
      [`${D} d.iter().$0fold(0, |total, n| total + *n as u32 * 2)`, '.map(|n| *n as u32 * 2).sum::<u32>()'],
      [`${D} d.iter().$0fold(0u8, |a, n| a + n)`, 'd.iter().sum::<u8>()'],
      ['(0..64u32).$0fold(0u64, |sum, s| { (1 << s) + sum })', '.map(|s| 1 << s).sum::<u64>()'],
      [`${D} d.iter().enumerate().$0fold(0, /* start */ |a, (i, &n)| a + i * n as usize)`, '/* start */'],
      [
        'fn f(i: impl Iterator<Item = u8>) -> u8 { $0i.fold(0, |a, n| a + n / 2) } f(1..9)',
        'i.map(|n| n / 2).sum::<u8>()',
      ],
      ['(0..30u8).$0fold(0, |a, n| a + n)', 'sum::<u8>'],
    ],
    absent: [
      ['(0..3).$0fold(1, |a, n| a + n);'],
      ['(0..3).$0fold(0, |a, n| a * 2 + n);'],
      ['(0..3).$0fold(0, |a, n| a + a * n);'],
      ['(0..3).$0fold(0, |a, n| a - n);'],
      ['[1.0].iter().$0fold(0.0, |a, n| a + n);'],
      ['other().$0fold(0u8, |a, n| a + n);'],
      ['(0..3).$0fold(0, |a, n| { println!("{a}"); a + n });'],
      ['(0..3).$0fold(0, |a, n| a + if n > 1 { return 0 } else { n });'],
    ],
  },
  {
    title: /as the (mask|shift)/,
    offered: [
      ['$00xFF0', '{ 0xFF << 4 }'],
      ['5 + $00x100u16', '5 + (1u16 << 8)'],
      ['$00b0111_0000u8.count_ones()', '(0b111u8 << 4).count_ones()'],
      ['$00xFF_0000_0000 as u64', '(0xFFu64 << 32) as u64'],
      ['(0xff $0<< 4) + 1', '{ 0xff0 + 1 }'],
      ['1u64 $0<< 40', '0x0100_0000_0000u64'],
      ['(0xF $0<< 8) as u8', '0xF00i32 as u8'],
    ],
    absent: [
      ['$00xFF;'],
      ['$00xA50;'],
      ['$04080;'],
      ['match 1 { $00xF0 => {} _ => {} }'],
      ['other($00xFF0);'],
      ['0xFFu8 $0<< 4;'],
      ['1i8 $0<< 7;'],
      ['let n = 1; 1 $0<< n;'],
      ['-$00x80i8;'],
    ],
  },
  {
    title: /as the (byte|character|integer)/,
    offered: [
      ['$065u8', "b'A'"],
      ['match 39u8 { $039 => 1, _ => 2 }', "b'\\'' =>"],
      ['$00x41u32 + 1', "'A' as u32 + 1"],
      ['$065u32 < 70', "('A' as u32) < 70"],
      ["$0b'\\n'", '10u8'],
      ['65 $0as char', "{ 'A' }"],
      ["'é' $0as u32", '233u32'],
    ],
    absent: [
      ['$065;'],
      ['$0200u8;'],
      ['$01u8;'],
      ['other($065);'],
      ["$0'A';"],
      ['match 1u32 { $065 => {} _ => {} }'],
      ['1u64 << $040u32;'],
    ],
  },
];

function offeredIn(block, toolchain) {
  const { text, start, end } = unmark(`fn main() { let _ = { ${block} }; }`);
  return codeActions(analyse(text, toolchain), { start, end }).map(({ title, edits }) => {
    const [helper, block] = applyEdits(text, edits).slice(0, -'; }'.length).split('fn main() { let _ = ');
    return { title, block, after: helper ? `{ ${helper}${block} }` : block };
  });
}

for (const { title, expected, offered, absent } of CASES) {
  describe(`the action ${title}`, () => {
    const rewritten = ([block, , toolchain]) =>
      offeredIn(block, toolchain).find((action) => title.test(action.title))?.after;
    for (const each of offered)
      it(`is offered in ${each[0]}`, () =>
        assert.ok(rewritten(each)?.includes(each[1]), rewritten(each) ?? 'it is not offered'));
    for (const [block, toolchain] of absent)
      it(`is not offered in ${block}`, () => assert.equal(rewritten([block, '', toolchain]), undefined));

    it('gives programs that compile and mean the same', async () => {
      const answers = await askRustc(offered.flatMap((each) => [`{ ${unmark(each[0]).text} }`, rewritten(each)]));
      offered.forEach((each, index) => {
        const [before, after] = answers.slice(index * 2);
        const seen = ({ kind, type, text }) => [each[0], kind, type, text];
        assert.equal(before.kind === 'invalid', expected !== undefined, `${each[0]}: ${before.message}`);
        assert.deepEqual(seen(after), expected ? [each[0], 'value', '[u8; 2]', expected] : seen(before), after.message);
      });
    });
  });
}

describe('checked conversions', () => {
  it('round as chosen, and panic out of range', async () => {
    const programs = ['-2.5 $0as i8', '255.5f32 $0as u8', '18446744073709551616.0 $0as u64', 'f64::NAN $0as i32'].map(
      (block) => offeredIn(block).filter(({ title }) => title.startsWith('Checked')),
    );
    const answers = await askRustc(programs.flat().map(({ after }) => after));
    assert.equal(
      answers.map(({ kind, text }) => text ?? kind).join(' '),
      `-2 -3 -2 -3 -2 255 panic panic 255 panic${' panic'.repeat(10)}`,
    );
  });

  it('a collected array of the wrong length panics', async () => {
    const [answer] = await askRustc([offeredIn('(0..3).$0collect::<[u8; 2]>()')[0].after]);
    assert.match(answer.message, /expected 2 items, found 3/);
  });
});

describe('code that clippy and rustfmt are content with', () => {
  const programs = readFileSync('test/cases/clean-programs.rs.txt', 'utf8').trim().split('\n\n').slice(1);
  const isAskedFor = (message) => /implement bit rotation|this `.fold` can be written/.test(message);
  for (const [edition, count] of [
    [2018, 8],
    [2024, 187],
  ]) {
    it(`stays so after each rewrite in edition ${edition}`, async () => {
      const texts = await formatted(
        programs.filter((text) => text.startsWith('// 2018') === (edition === 2018)),
        edition,
      );
      const results = texts.flatMap((text) => {
        const analysis = analyse(text, { edition });
        const actions = codeTokens(text).flatMap(({ start }) => codeActions(analysis, { start, end: start }));
        const rewrites = actions.filter(({ title }) => !/^(Round|Convert)/.test(title));
        return [...new Set(rewrites.map(({ edits }) => applyEdits(text, edits)))];
      });
      const modules = [...texts, ...results];
      const said = await complaintsAbout(modules, { edition });
      const objections = said.flatMap((all, index) =>
        all.flatMap((message) => (isAskedFor(message) ? [] : `${modules[index]}: ${message}`)),
      );
      assert.deepEqual(objections, []);
      assert.equal(results.length, count);
    });
  }
});

describe('an import that a rewrite leaves unused', () => {
  const CODE = 'fn f(b: &[u8]) -> [u8; 2] { b[..2].$0try_into().unwrap() }';
  const USE = 'use std::convert::TryInto;\n';
  for (const [before, after = before] of [
    [`${USE}\n`, ''],
    [`#![no_std]\n\n${USE.replace('std', 'core')}\n`, '#![no_std]\n\n'],
    [`use std::fmt;\n${USE}\n`, 'use std::fmt;\n\n'],
    ['use std::{convert::TryInto as _, fmt, mem};\n', 'use std::{fmt, mem};\n'],
    ['use std::convert::{self, TryInto};\n', 'use std::convert::{self};\n'],
    ['use std::{\n    fmt,\n    convert::TryInto,\n};\n', 'use std::fmt;\n'],
    ['use std::{convert::TryInto, fmt as text};\n', 'use std::fmt as text;\n'],
    [`pub ${USE}`],
    [`#[cfg(all())]\n${USE}`],
    [`/// Why.\n${USE}`],
    [`${USE}mod child;\n`],
    [`${USE}other::items!();\n`],
    [`${USE}fn g(n: u32) -> u8 { n.try_into().unwrap() }\n`],
  ]) {
    it(`${after === before ? 'stays' : 'goes'} in ${JSON.stringify(before)}`, () => {
      const { text, start, end } = unmark(before + CODE);
      const [{ edits }] = codeActions(analyse(text, { edition: 2018 }), { start, end });
      assert.equal(applyEdits(text, edits).split('fn f')[0], after);
    });
  }
});

describe('the source action', () => {
  it('misses no call when an import above it goes', async () => {
    const calls = 'b.chunks_exact(2).for_each(|c| g(c.try_into().unwrap()));b.chunks_exact(3).count()';
    const text = `use std::convert::TryInto as _; fn g(_: [u8; 2]) {} fn f(b: &[u8]) -> usize { ${calls} }`;
    const [{ edits }] = await allChunkRewrites(analyse(text, { edition: 2018 }));
    assert.doesNotMatch(applyEdits(text, edits), /chunks_exact|TryInto/);
  });

  it('applies each safe rewrite in a file, and the program means the same', async () => {
    const block = `{ let d = [1u8, 2, 3, 4]; let mut out = [0u8; 4]; let kept: Vec<&[u8]> = d.chunks_exact(2).collect();
      for (to, from) in out.chunks_exact_mut(2).zip(d.chunks_exact(2)) { to.copy_from_slice(from); }
      let (head, _) = out.split_at(2); (u16::from_le_bytes(head.try_into().unwrap()), kept.len()) }`;
    const text = `fn main() { ${block} }`;
    const [{ title, edits }] = await allChunkRewrites(analyse(text));
    const after = applyEdits(text, edits).slice('fn main() '.length);
    assert.match(title, /3 places/);
    assert.equal(after.match(/chunks_exact|split_at/g).length, 1);
    const answers = await askRustc([block, after]);
    assert.deepEqual(
      answers.map((answer) => answer.text),
      ['(513, 2)', '(513, 2)'],
    );
  });
});

describe("the manual's examples", () => {
  for (const { name, example } of REWRITES)
    it(name, () => assert.ok(offeredIn(example.before).some(({ block }) => block === `{ ${example.after} }`)));
});
