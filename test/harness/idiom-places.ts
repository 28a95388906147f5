// Kinds of place for an idiom. With its mark filled in, each is clean under rustc, clippy and rustfmt.
// The number is how many offers it gets, so that refusing cannot pass.
// `«…»` is a receiver, for a selection and for the dot. `$0` is a cursor, for the command and for a bare id.

const inFunction = (signature, ...lines) =>
  `pub ${signature} {\n${lines.map((line) => (line ? `    ${line}\n` : '\n')).join('')}}\n`;
const BOXED = 'Box<dyn std::error::Error>';

export const PLACES = {
  'an empty file': [164, '$0\n'],
  'between items': [164, 'pub fn a() {}\n$0\npub fn b() {}\n'],
  'above an inner attribute': [164, '$0#![allow(missing_docs)]\n\npub fn a() {}\n'],
  'between an attribute and its item': [82, '#[derive(Clone)]\n$0pub struct S;\n'],
  'a struct': [82, 'pub struct S {\n    pub a: u8,$0\n}\n'],
  'an impl': [82, 'pub struct S;\n\nimpl S {\n    pub fn a() {}$0\n}\n'],
  'a nested module': [
    164,
    'pub mod a {\n    pub mod b {\n        pub fn c() {}\n$0\n        pub fn d() {}\n    }\n}\n',
  ],
  'after the tests': [164, 'pub fn a() {}\n\n#[cfg(test)]\nmod tests {}$0\n'],
  'an empty function': [164, 'pub fn f() {$0}\n'],
  'a blank line': [104, inFunction('fn f(bytes: &[u8], word: u32)', '$0', 'println!("{bytes:?} {word}");')],
  'a blank line after locals': [
    92,
    inFunction(
      'fn f(text: &str, ratio: f64)',
      'let mut values = vec![3_u64, 1, 2];',
      'values.push(4);',
      'let gone = vec![1_u8];',
      'drop(gone);',
      '$0',
      'println!("{values:?} {text} {ratio}");',
    ),
  ],
  'the end of a function with a value': [150, inFunction('fn f(bytes: &[u8]) -> u32', 'println!("{bytes:?}");', '$0')],
  'within a statement': [82, inFunction('fn f(bytes: &[u8]) -> usize', 'let count = bytes.l$0en();', 'count + 1')],
  'a signature': [82, inFunction('fn f(by$0tes: &[u8]) -> usize', 'bytes.len()')],
  'a comment': [82, inFunction('fn f()', '// Later $0on.', 'println!();')],
  'a const fn': [20, inFunction('const fn f(bytes: &[u8], word: u32) -> usize', '$0', 'bytes.len() + word as usize')],
  'an empty let': [24, inFunction('fn f(bytes: &[u8]) -> u8', 'let head: [u8; 2] = $0;', 'head[0] + bytes[0]')],
  'a constant': [6, 'pub const A: u32 = $0;\n'],
  'a let': [107, inFunction('fn f(v: Vec<u8>)', 'let a = «v»;', 'let _ = &a;')],
  'a statement': [64, inFunction('fn f(v: &mut Vec<i32>)', '«v»;', 'v.push(1);')],
  'a statement in a loop': [68, inFunction('fn f(v: Vec<String>)', 'for _ in 0..2 {', '    «v»;', '}')],
  'a number': [79, inFunction('fn f(n: u32)', 'println!("{:?}", «n»);')],
  'a usize': [74, inFunction('fn f(n: usize) -> usize', 'let m: usize = «n»;', 'm + 1')],
  'a float': [2, inFunction('fn f(x: f64) -> u16', '«x»')],
  'an annotation': [14, inFunction('fn f(bytes: &[u8]) -> u8', 'let key: [u8; 16] = «bytes»;', 'key[0]')],
  'a named length': [22, `pub const LEN: usize = 3;\n\n${inFunction('fn f(v: Vec<u16>) -> [u16; LEN]', '«v»')}`],
  'a pattern': [12, inFunction('fn f(text: &str)', `let [y, m, d] = «text.split('-')»;`, 'println!("{d}.{m}.{y}");')],
  'a let else': [
    24,
    inFunction('fn f(a: [u8; 4])', 'let Some(b) = «a» else {', '    return;', '};', 'println!("{b:?}");'),
  ],
  'an argument': [14, inFunction('fn f(frame: &[u8]) -> u16', 'u16::from_be_bytes(«frame»)')],
  'a field': [
    2,
    `pub struct S {\n    pub words: [u32; 2],\n}\n\n${inFunction('fn f(bytes: [u8; 8]) -> S', 'S { words: «bytes» }')}`,
  ],
  'words for bytes': [10, inFunction('fn f(state: &[u32; 8]) -> [u8; 32]', '«state»')],
  'a question mark': [
    10,
    inFunction(
      `fn f(text: &str) -> Result<[u8; 4], ${BOXED}>`,
      'let id = «text.bytes()»?;',
      'println!("{id:?}");',
      'Ok(id)',
    ),
  ],
  'a question mark for an Option': [
    2,
    inFunction('fn f(bytes: &[u8]) -> Option<u64>', 'let n = «bytes»?;', 'u64::checked_add(n, 1)'),
  ],
  'a question mark for another error': [
    0,
    `pub struct Fault;\n\n${inFunction('fn f(v: Vec<u8>) -> Result<(), Fault>', 'println!("{:?}", «v»?);', 'Ok(())')}`,
  ],
  'a Result to return': [
    2,
    inFunction(`fn f(text: &str) -> Result<[u8; 2], ${BOXED}>`, `«text.split(',').map(str::parse::<u8>)»`),
  ],
  'an unwrap': [16, inFunction('fn f(v: &[i64])', 'println!("{:?}", «v.iter()».unwrap());')],
  'a Display argument': [12, inFunction('fn f(v: &[u32])', 'println!("{}", «v»);')],
  'an assertion': [12, inFunction('fn f(n: u8)', 'assert_eq!(«(0..n)», [0, 1, 2]);')],
  'a loop head': [95, inFunction('fn f(v: &[u8])', 'for item in «v» {', '    println!("{item:?}");', '}')],
  'a condition': [4, inFunction('fn f(n: u8)', 'if «n» {', '    println!();', '}')],
  'a later use': [88, inFunction('fn f(v: &[u8]) -> usize', 'let a = «v»;', 'a.len() + 1')],
  'items without Debug': [
    10,
    `pub struct Cell(pub u8);\n\n${inFunction('fn f(text: &str) -> [Cell; 9]', '«text.bytes().map(Cell)»')}`,
  ],
  'an iterator with one end': [
    88,
    inFunction('fn f(set: &std::collections::HashSet<u8>)', 'let _a = «set.iter().map(|n| n + 1)»;'),
  ],
  'a generic iterator': [78, inFunction('fn f<I: Iterator>(items: I)', 'let _a = «items»;')],
  'a temporary': [30, inFunction('fn f(n: u64)', 'let a = «n.to_string().as_bytes()»;', 'let _b = (&a, n);')],
  'a change while borrowed': [
    34,
    inFunction('fn f(mut v: Vec<u8>)', 'let a = «v»;', 'v.clear();', 'let _b = (&a, v);'),
  ],
  'a borrowed vector': [
    68,
    inFunction('fn f(mut v: Vec<u8>)', 'v.push(1);', 'for n in &v {', '    println!("{n}");', '    «v»;', '}'),
  ],
  'a returned borrow': [8, inFunction(`fn f(n: u8) -> Option<&'static [u8; 2]>`, 'let v = [n; 4].repeat(2);', '«v»')],
  'a closure': [64, inFunction('fn f(v: Vec<u8>) -> usize', '(0..2).map(|_| «v»).size_hint().0')],
  'a const fn with a slice': [74, inFunction('const fn f(bytes: &[u8])', 'let _a = «bytes»;')],
  'a const fn with a number': [69, inFunction('const fn f(n: u32) -> u32', '«n»')],
  'a long chain in a method': [
    91,
    `pub mod a {\n    pub struct S(pub Vec<u32>);\n\n    impl S {\n        pub fn f(&self, threshold: u32) {\n            let _some_result = «self\n                .0\n                .iter()\n                .filter(|value| **value > threshold)\n                .map(|value| value + threshold)»;\n        }\n    }\n}\n`,
  ],
};

/** These are in a `no_std` crate with no allocator. */
export const BARE_PLACES = {
  'a blank line': [94, inFunction('fn f(bytes: &mut [u8], word: u32) -> u32', '$0', 'bytes.len() as u32 + word')],
  'a slice': [82, inFunction('fn f(bytes: &[u8])', 'let _a = «bytes»;')],
  'a register': [14, inFunction('fn f(raw: u16) -> i32', '«raw»')],
};
