// Copies of real crates for the benchmark, and where to hover in them.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { codeTokens, type Token } from '../../src/core/syntax/lexer';
import { cargo } from '../../test/harness/cargo';
import { Random } from '../../test/harness/random';
import { layOutUntouched, useRegistry } from '../../test/harness/surveys/crate-project';
import { crateFolders, packagedRegistry } from '../../test/harness/surveys/registry';
import type { Job, Spot } from './measure';

const HOVERS = 1000;

/** Where the hovers after the first go: all over a crate, or over one of its files. */
export const SPREADS = [
  { name: 'png, in its largest file', first: 0, within: 'encoder.rs' },
  { name: 'png, all over', first: 0, within: '.rs' },
  { name: 'nix, in its largest file', first: 1, within: 'unistd.rs' },
  { name: 'nix, all over', first: 1, within: '.rs' },
] as const;

/** The first hover is on the last word or number of `text`. */
export const CASES = [
  {
    name: 'png, a literal',
    crate: 'png',
    file: 'src/decoder/stream.rs',
    text: 'usize = 32 * 1024',
    value: '1024',
  },
  {
    name: 'nix, a literal',
    crate: 'nix',
    file: 'src/sys/time.rs',
    text: 'i64 = 1_000_000_000',
    value: '1000000000',
  },
  {
    name: 'nix, a constant from libc',
    crate: 'nix',
    file: 'src/unistd.rs',
    text: 'const PATH_MAX: usize = libc::PATH_MAX',
    value: '4096',
  },
  {
    name: 'nix, the same in a function with method calls',
    crate: 'nix',
    file: 'src/sys/select.rs',
    text: 'usize::try_from(fd).map_or(false, |fd| fd < FD_SETSIZE',
    value: '1024',
  },
] as const;

export function spotIn(path: string, text: string, offset: number): Spot {
  const lines = text.slice(0, offset).split('\n');
  return { path, offset, line: lines.length - 1, character: lines.at(-1)?.length ?? 0 };
}

/** Numbers, the names of constants, and operators. */
export function isHovered({ kind, text }: Token): boolean {
  return kind === 'number' || /^([A-Z][A-Z\d_]+|<<|>>|[-+|^%])$/.test(text);
}

/** The files of a crate whose names end in some way. */
export function sourcesIn(folder: string, ending = '.rs'): string[] {
  const names = readdirSync(join(folder, 'src'), { recursive: true, encoding: 'utf8' });
  return names
    .filter((name) => name.endsWith(ending))
    .sort()
    .map((name) => join(folder, 'src', name));
}

export function spotsIn(folder: string, ending: string): Spot[] {
  const all = sourcesIn(folder, ending).flatMap((path) => {
    const text = readFileSync(path, 'utf8');
    const tokens = codeTokens(text).filter(isHovered);
    return tokens.map(
      ({ start }) =>
        (): Spot =>
          spotIn(path, text, start),
    );
  });
  const random = new Random(1);
  return Array.from({ length: HOVERS }, () => (all[random.below(all.length)] as () => Spot)());
}

export async function jobFor(scratch: string, { crate, file, text, value }: (typeof CASES)[number]): Promise<Job> {
  const registry = packagedRegistry([crate]);
  const folder = layOutUntouched(join(scratch, crate), crateFolders(registry, [crate])[0], '');
  useRegistry(folder, registry);
  await cargo(['generate-lockfile'], folder, join(scratch, 'home'));
  const path = join(folder, file);
  const source = readFileSync(path, 'utf8');
  if (!source.includes(text)) throw new Error(`${path} lacks \`${text}\`.`);
  const first = spotIn(path, source, source.indexOf(text) + text.search(/\w+$/));
  return { folder, first, value, others: [] };
}
