import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { EXECUTABLE, inScratchFolder, run } from './toolchain';

export { verdict } from './verdict';

// Overflow that rustc can foresee is a lint; allowing it lets the program show the panic instead.
const PRELUDE = `#![allow(warnings, arithmetic_overflow, unconditional_panic)] #![deny(overflowing_literals)]
fn show<T: std::fmt::Debug>(value: T) -> String { format!("value\\t{}\\t{:?}", std::any::type_name::<T>(), value) }
fn main() {
    std::panic::set_hook(Box::new(|_| {}));
    for (index, case) in CASES {
        match std::panic::catch_unwind(case) {
            Ok(line) => println!("{index}\\t{line}"),
            Err(panic) => println!("{index}\\tpanic\\t{:?}", panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied()).unwrap_or("").as_bytes()),
        }
    }
}
`;

function programFor(expressions, live) {
  const owners = PRELUDE.split('\n').map(() => undefined);
  let text = PRELUDE;
  for (const index of live) {
    const lines = `fn case${index}() -> String { show(${expressions[index]}\n) }\n`;
    text += lines;
    owners.push(...lines.match(/\n/g).map(() => index));
  }
  const table = live.map((index) => `(${index}, case${index})`).join(',');
  return { text: `${text}const CASES: [(usize, fn() -> String); ${live.length}] = [${table}];\n`, owners };
}

function ownLines(span) {
  return span
    ? [...(span.file_name.endsWith('cases.rs') ? [span.line_start] : []), ...ownLines(span.expansion?.span)]
    : [];
}

/** rustc reports one phase's errors at a time, so the rejected cases are dropped until the rest compile. */
async function compile(folder, expressions, answers) {
  for (;;) {
    const live = expressions.map((_, index) => index).filter((index) => !answers[index]);
    const { text, owners } = programFor(expressions, live);
    writeFileSync(join(folder, 'cases.rs'), text);
    const flags = ['--edition=2024', '--error-format=json', '-Cdebuginfo=0', '-Ccodegen-units=1', '-o', EXECUTABLE];
    const { ok, stderr } = await run('rustc', [...flags, 'cases.rs'], { cwd: folder });
    if (ok) return;
    const errors = stderr
      .split('\n')
      .filter((line) => line.startsWith('{'))
      .map((line) => JSON.parse(line))
      .filter((each) => each.level === 'error');
    for (const { spans, children, message, code } of errors) {
      const lines = [...spans, ...children.flatMap((child) => child.spans)].flatMap(ownLines);
      const index = lines.map((line) => owners[line]).find((owner) => owner !== undefined);
      if (index !== undefined) answers[index] ??= { kind: 'invalid', message, code: code?.code };
    }
    if (live.every((index) => !answers[index]))
      throw new Error(`rustc failed outside any case:\n${errors[0]?.rendered ?? stderr}`);
  }
}

/** What a debug build makes of each expression, in the shape of an `Outcome`. */
export function askRustc(expressions) {
  return inScratchFolder(async (folder) => {
    const answers = expressions.map(() => undefined);
    await compile(folder, expressions, answers);
    const { ok, stdout, stderr } = await run(join(folder, EXECUTABLE), [], { timeout: 120_000 });
    for (const line of stdout.split('\n').filter(Boolean)) {
      const [index, kind, first, text] = line.split('\t');
      // A message comes as a list of bytes, because it may hold tabs and line breaks.
      answers[index] =
        kind === 'panic'
          ? { kind, message: Buffer.from(JSON.parse(first)).toString() }
          : { kind, type: first.replace(/\b\w+::|'_, |<'_>/g, ''), text };
    }
    if (!ok) throw new Error(`The program died at \`${expressions[answers.indexOf(undefined)]}\`: ${stderr}`);
    return answers;
  });
}
