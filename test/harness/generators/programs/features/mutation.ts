// Locals that change before a mark: directly, through borrows and closures, and in code that cannot be evaluated.
import { int } from '../compose';
import { integer } from '../types';

const PRELUDE = `let mut it = 1..40i64; let mut list = ::std::vec![3i64, 1]; let mut pair = (1i64, [2i64, 3]);
macro_rules! bump { () => { ma ^= 16 }; ($p:expr) => {{ let mut ma = 2; ma += 1; $p ^= ma; }} }
macro_rules! again { ($n:ident) => { let mut $n = $n ^ 1; let mut mb = 7; mb += 1; $n ^= mb; } }`;

const place = ({ random }) => random.pick(['ma', 'ma', 'mb', 'mb', 'pair.0', 'pair.1[1]', 'list[0]']);
const hidden = (text) => `::std::hint::black_box(${text})`;

function operand(scope) {
  const { random } = scope;
  return random.oneOf(
    () => `${random.below(100)}i64`,
    () => place(scope),
    () => place(scope),
    () => 'it.next().unwrap_or(0)',
    () => `(${place(scope)} & ${place(scope)})`,
    () => `({ ${place(scope)} ^= ${random.below(9)}; ${place(scope)} })`,
    () => `::std::mem::replace(&mut ${place(scope)}, ${random.below(9)})`,
    () => (random.chance(0.3) ? int(scope, integer('i64')) : '(list.len() as i64)'),
  );
}

function condition(scope) {
  const test = `${operand(scope)} % 2 == 0`;
  return scope.random.pick([test, test, test, `${test} || ${operand(scope)} > 9`, hidden(test)]);
}

/** A borrow that is made, perhaps passed on, and then written through. */
function throughAlias(scope) {
  const { random } = scope;
  const [target, amount] = [place(scope), 1 + random.below(60)];
  return random.pick([
    `let r = &mut ${target}; *r ^= ${amount};`,
    `let r = &mut ${target}; let s = (0, &mut *r); *s.1 ^= ${amount}; *r += 1;`,
    `let ref mut r = ${target}; *r ^= ${amount};`,
    `let mut r = &mut ma; *r ^= 1; r = &mut mb; *r ^= ${amount};`,
    `let r; r = &mut ${target}; *r ^= ${amount};`,
    `let mut held = ::std::vec![]; held.push(&mut ${target}); *held[0] ^= ${amount};`,
    `let mut f = ${random.pick(['', 'move '])}|| { ${random.pick(['ma', 'mb'])} ^= ${amount}; }; f();`,
    `let lazy = (1..4).map(|n| { ${target} += n; n }); let _total: i64 = lazy.sum();`,
    `let mut items = list.iter_mut(); if let Some(r) = items.next() { *r ^= ${amount}; }`,
    `let (r, _) = &mut pair; *r ^= ${amount};`,
    `match pair { (ref mut r, _) => *r ^= ${amount} }`,
  ]);
}

function unseen(scope) {
  const target = place(scope);
  return scope.random.pick([
    `*${hidden(`&mut ${target}`)} ^= 8;`,
    `let p = &mut ${target} as *mut i64; ${target} = 3; unsafe { *p ^= 8; }`,
    `let p = ::std::ptr::addr_of_mut!(${target}); unsafe { *p ^= 8; }`,
    `${target} = ${hidden(5)};`,
    `::std::ops::AddAssign::add_assign(&mut ${target}, 2);`,
  ]);
}

function statement(scope, depth) {
  const { random } = scope;
  const inner = () => statements(scope, depth - 1);
  const simple = [
    () => `${place(scope)} ${random.pick(['=', '^=', '+='])} ${operand(scope)};`,
    () => `${place(scope)} ${random.pick(['=', '^=', '+='])} ${operand(scope)};`,
    () => `let ${random.pick(['mut ma', 'mut mb'])} = ${operand(scope)};`,
    () => `let old = ${operand(scope)}; ${place(scope)} += 1; ${place(scope)} ^= old;`,
    () => `let late; if ${condition(scope)} { late = 1 } else { late = ${operand(scope)} } ${place(scope)} ^= late;`,
    () =>
      random.pick([
        `list.push(${operand(scope)});`,
        'list.sort();',
        'it.next();',
        'it.by_ref().take(2).count();',
        '(ma, mb) = (mb, ma);',
      ]),
    () => random.pick(['bump!();', `bump!(${place(scope)});`, 'again!(ma);', 'again!(mb);']),
    () =>
      random.pick([
        `::std::print!("{}", ${operand(scope)});`,
        `${hidden(`&${place(scope)}`)};`,
        `::std::assert_ne!(${operand(scope)}, -77);`,
      ]),
    () => throughAlias(scope),
    () => (random.chance(0.4) ? unseen(scope) : throughAlias(scope)),
  ];
  const nested = [
    () => `{ ${inner()} }`,
    () => `if ${condition(scope)} { ${inner()} } else { ${inner()} }`,
    () => `for _ in 0..3 { ${inner()} if ${condition(scope)} { ${random.pick(['break', 'continue'])}; } ${inner()} }`,
  ];
  return random.oneOf(...simple, ...(depth > 0 ? nested : []));
}

function statements(scope, depth) {
  return scope.random.times(1 + scope.random.below(2), () => statement(scope, depth)).join(' ');
}

/** The mark, in some place where the order of evaluation matters. */
function marked(scope, depth) {
  const { random } = scope;
  const mark = () => `«${random.chance(0.7) ? operand(scope) : `(${operand(scope)}, list.clone(), pair, ma, mb)`}»`;
  const inner = () => `${statements(scope, 0)} ${marked(scope, depth - 1)}`;
  const simple = [
    () => `let v = ${mark()};`,
    () => `let v = (${operand(scope)}, ${mark()}, ${operand(scope)});`,
    () => `${place(scope)} ^= «${operand(scope)}»;`,
    () => `let v = ${condition(scope)} && «${operand(scope)}» > 3;`,
    () => `::std::assert_ne!(${operand(scope)} - 99_999, «${operand(scope)}»);`,
    () => `::std::print!("{1:?} {0}", ${operand(scope)}, ${mark()});`,
  ];
  const nested = [
    () => `if ${condition(scope)} { ${inner()} } else { ${inner()} }`,
    () => `match ${operand(scope)} { 0 if ${condition(scope)} => {} n => { ma ^= n; ${inner()} } }`,
    () => `if let Some(r) = list.first_mut() { *r ^= 32; ${inner()} }`,
    // Only the first time that a mark is reached counts, so this one is passed over on the first turn.
    () => `for turn in 0..2 { if turn == 1 { ${inner()} } ${statements(scope, 0)} }`,
    () => `let mut call = |go: bool| { if go { ${inner()} } ${statements(scope, 0)} }; call(false); call(true);`,
  ];
  return random.oneOf(...simple, ...(depth > 0 ? nested : []));
}

function markedAfterChanges(scope) {
  const start = `let mut ma = ${int(scope, integer('i64'))} & 255; let mut mb = 5i64;`;
  return [start, PRELUDE, ...scope.random.times(2, () => statements(scope, 1)), marked(scope, 2)].join('\n');
}

function site(root) {
  const name = root.program.fresh('changes');
  const block = root.child('item').child('block');
  root.add(`fn ${name}() ${block.braced(markedAfterChanges(block))}`);
  return `${name}();`;
}

export const mutation = { marks: [markedAfterChanges], sites: [site, site, site] };
