// A manifest is broken at most keystrokes, but seldom in the lines that say how to read the code.
import { type Edition, isEdition } from '../syntax/edition';
import { Config } from './config';
import { hasPackage } from './declarations';
import { type Files, isUnavailable } from './files';
import { at, listAt, parseToml, stringAt } from './toml';
import { ManifestFiles } from './workspace';

/** Stands for each table that is not asked about. */
const OTHER = 'other';

/** The lines that begin with some words. Nothing if a broken line may be one of them. */
function linesOn(text: string, words: readonly string[]): string | undefined {
  const kept: string[] = [];
  for (const line of text.split(/\r?\n/)) {
    const [, bracket, word] = /^\s*(\[*)[\s"']*([\w-]+)/.exec(line) ?? [];
    if (!word) continue;
    if (isUnavailable(parseToml(line))) {
      if (words.some((each) => each.startsWith(word))) return undefined;
    } else if (words.includes(word)) kept.push(line);
    else if (bracket) kept.push(`[[${OTHER}]]`);
  }
  return kept.join('\n');
}

/** The files, with each broken one cut down to what it says on some words. */
function salvaged(files: Files, ...words: string[]): Files {
  return {
    list: (path) => files.list(path),
    modified: (path) => files.modified(path),
    text(path) {
      const text = files.text(path);
      return typeof text === 'string' && isUnavailable(parseToml(text)) ? (linesOn(text, words) ?? text) : text;
    },
  };
}

/** The edition of all crates of a package that cannot be read, if that is beyond doubt. */
export function salvagedEdition(files: Files, folder: string): Edition | undefined {
  const manifests = new ManifestFiles(salvaged(files, 'package', 'project', 'workspace', 'edition'));
  const file = manifests.in(folder);
  if (!file || isUnavailable(file) || !hasPackage(file)) return undefined;
  const crates = [OTHER, 'bin', 'example', 'test', 'bench'].flatMap((kind) => listAt(file.table, kind));
  if ([...crates, at(file.table, 'lib')].some((crate) => at(crate, 'edition') !== undefined)) return undefined;
  const written = manifests.field(file, 'edition');
  const edition = written === undefined ? 2015 : Number(stringAt(written));
  return isEdition(edition) ? edition : undefined;
}

/** Cargo's configuration, as far as it names the target. */
export function salvagedConfig(files: Files, folder: string, cargoHome: string | undefined): Config | undefined {
  const config = Config.around(salvaged(files, 'build', 'target', 'include'), folder, cargoHome);
  return isUnavailable(config) ? undefined : config;
}
