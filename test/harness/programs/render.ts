// A program is `{ edition, source }`. Beside the marks, its source may hold:
// - `‹…›`, a witness: rustc is asked there for the mark before it, which stands where no call can, as in a constant.
// - `¤`, the crate root that a 2015 path leaves unsaid: `use ¤a::N`, `::¤a::N`.
import { unmark } from '../marks';

/** The text that a user would have, with the range of each mark. */
export function asWritten(source) {
  return unmark(source.replace(/[¤‹›]/g, ''));
}

/** The program with a derived `Debug` on every struct and enum, in place of any that it had. */
export function withDerivedDebug(source) {
  const names = ['Debug', ...(source.match(/(?<=\bDebug as )\w+/g) ?? [])].join('|');
  // A macro's argument may stand for the name of the trait, or for that of its method.
  const written = new RegExp(`\\bimpl (?=[\\w:¤]*\\b(${names}) for |\\S*\\$[^{;]*\\{ fn fmt\\()`, 'g');
  return source
    .replace(written, '#[cfg(any())] $&')
    .replace(/(?<=\bderive\([^)]*)[\w:¤]*\bDebug\b,?/g, '')
    .replace(/((\bpub(\([^)]*\))?|\$\w+) )?\b(struct|enum) /g, '#[derive(Debug)] $&');
}

/** Reports on stderr, since stdout is the program's. A panic belongs to the mark that was entered and not left. */
const PROBE = `
mod probe {
    pub fn enter(mark: &'static str) {
        std::panic::set_hook(Box::new(|info| eprint!("panic\\x1f{}\\x1e", info.payload_as_str().unwrap_or(""))));
        eprint!("enter\\x1f{}\\x1e", mark);
    }
    pub fn leave<T: std::fmt::Debug>(_: (), value: T) -> T {
        show(std::any::type_name::<T>(), &value);
        value
    }
    fn show(name: &str, value: &dyn std::fmt::Debug) {
        eprint!("{}", format!("value\\x1f{:?}\\x1f{}\\x1e", value, name));
    }
}`;

function withProbes(source, index) {
  let mark = 0;
  return source.replace(/(?:«([^»]*)»|\$0)(?:([^«‹]*)‹([^›]*)›)?/g, (_, marked = '', between, witness) => {
    const probe = `crate::probe::leave(crate::probe::enter("${index} ${mark++}"), ${witness ?? marked})`;
    return witness ? marked + between + probe : probe;
  });
}

/** For each of `count` programs, the first outcome of each mark that it reached. */
export function readProbes(stderr, count) {
  const answers = Array.from({ length: count }, () => []);
  let open;
  for (const record of stderr.split('\x1e')) {
    const [kind, text, type] = record.split('\x1f');
    if (open && kind === 'panic') answers[open[0]][open[1]] ??= { kind, message: text };
    if (open && kind === 'value')
      answers[open[0]][open[1]] ??= { kind, type: type.replace(/\b\w+::|'_, |<'_>/g, ''), text };
    open = kind === 'enter' ? text.split(' ') : undefined;
  }
  return answers;
}

export function asCrate(source) {
  return withProbes(source.replaceAll('¤', ''), 0) + (/«|\$0/.test(source) ? PROBE : '');
}

export function asModule(source, index) {
  let text = source
    .replaceAll('crate::', `crate::p${index}::`)
    .replaceAll('pub(crate)', `pub(in crate::p${index})`)
    .replaceAll('¤', `p${index}::`);
  // An exported macro lands in the root of the batch, so it needs a name of its own and a way back.
  for (const name of new Set(source.match(/(?<=#\[macro_export\] macro_rules! )\w+/g))) {
    text = `${text.replace(new RegExp(`\\b${name}\\b`, 'g'), `${name}_${index}`)}\npub use crate::${name}_${index};`;
  }
  return `mod p${index} {\n${withProbes(text, index)}\npub const MAIN: fn() = main; }`;
}

/** The root of a batch. It runs the modules from the one that its argument numbers, and prints each number first. */
export function batchRoot(indices) {
  return `${PROBE}
const PROGRAMS: &[(usize, fn())] = &[${indices.map((index) => `(${index}, p${index}::MAIN)`).join(', ')}];
fn main() {
    let first: usize = std::env::args().nth(1).unwrap().parse().unwrap();
    std::panic::set_hook(Box::new(|_| {}));
    for &(index, program) in PROGRAMS.iter().filter(|each| each.0 >= first) {
        println!("\\x1e{}", index);
        let _ = std::panic::catch_unwind(program);
    }
}`;
}
