import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { findConstants } from './find-constants';

/** A probe stands inside its constant, so it has the same `#[cfg]` and privacy. The loader runs it before `main`. */
export const PROBE_LIBRARY = `
use std::fmt::Debug;
pub struct Value<'a, T>(pub &'a T);
// A method call tries the impl that needs no further reference first.
pub trait WithDebug { fn debug_text(&self) -> Option<String>; }
impl<T: Debug> WithDebug for Value<'_, T> { fn debug_text(&self) -> Option<String> { Some(format!("{:?}", self.0)) } }
pub trait WithoutDebug { fn debug_text(&self) -> Option<String> { None } }
impl<T> WithoutDebug for &Value<'_, T> {}

// The text is in hexadecimal, because it may hold tabs and line breaks.
pub fn report<T>(id: u32, _: &T, text: Option<String>) {
    let hex = text.map_or("-".into(), |text| text.bytes().map(|byte| format!("{byte:02x}")).collect::<String>());
    println!("probe\\t{id}\\t{}\\t{hex}", std::any::type_name::<T>());
}

#[macro_export]
macro_rules! probe {
    ($id:expr, $type:ty, $read:expr) => {
        #[used]
        #[unsafe(link_section = ".init_array")]
        static SURVEY_PROBE: extern "C" fn() = {
            extern "C" fn survey_probe_run() {
                use $crate::{WithDebug as _, WithoutDebug as _};
                let survey_value: &$type = &$read;
                $crate::report($id, survey_value, (&$crate::Value(survey_value)).debug_text());
            }
            survey_probe_run
        };
    };
}
`;

/** The library's files that declare constants, whether the build uses them or not. */
export function readSources(folder, manifest) {
  const root = dirname(manifest.lib?.path ?? 'src/lib.rs');
  let id = 0;
  return readdirSync(join(folder, root), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.rs'))
    .sort()
    .map((name) => {
      const file = join(root, name);
      const text = readFileSync(join(folder, file), 'utf8');
      return { file, text, constants: findConstants(text).map((constant) => ({ ...constant, id: id++ })) };
    })
    .filter(({ constants }) => constants.length > 0);
}

/** The text with a probe in each constant, no line moved, and the bytes that each probed expression then takes. */
export function instrument({ text, constants }, dropped = new Set()) {
  const insertions = constants
    .filter(({ id }) => !dropped.has(id))
    .flatMap(({ id, type = '_', read, start, end }) => [
      { id, at: start, code: `{ extern crate survey_probe; survey_probe::probe!(${id}, ${type}, ${read}); (` },
      { id, at: end, code: ') }' },
    ])
    .sort((a, b) => a.at - b.at);
  const ranges = new Map();
  let [result, copied, bytes] = ['', 0, 0];
  for (const { id, at, code } of insertions) {
    const piece = text.slice(copied, at) + code;
    bytes += Buffer.byteLength(piece);
    ranges.set(id, { id, start: bytes - Buffer.byteLength(code), ...ranges.get(id), end: bytes });
    result += piece;
    copied = at;
  }
  return { text: result + text.slice(copied), ranges: [...ranges.values()] };
}
