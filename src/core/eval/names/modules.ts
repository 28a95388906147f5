import { limitMessage, LIMITS } from '../../numbers/limits';
import { truthOf } from '../../project/cfg';
import { fileName, folderOf, isUnavailable, joinPath, type Unavailable } from '../../project/files';
import { hasReadBuild, query, untracked } from '../../query';
import { readAll } from '../../request';
import { allOf, type Predicate } from '../../syntax/attributes';
import { codeTokens } from '../../syntax/lexer';
import { Analysis, conditionsAround, type Folder } from './analysis';
import type { Crate } from './crate';
import { namedPath } from './eager';
import { macroMeaning } from './macros';
import { mayMention } from './mentions';
import type { Decl, Scope } from './scope';

/** A path that a `mod` may have, and the condition under which it does. */
interface PathChoice {
  readonly written?: string | Unavailable;
  readonly guard?: Predicate;
}

/** The first `#[path]` that applies counts, and without one the name does. */
const pathChoices = query(({ attributes, entry }: Decl): PathChoice[] => {
  const choices: PathChoice[] = [];
  const passed: Predicate[] = [];
  for (const { value, when } of attributes.filter(({ path }) => path === 'path')) {
    const written =
      value?.form === 'string' ? value.value : { reason: `the path of the module \`${entry.name}\` is not a literal` };
    choices.push({ written, guard: allOf([...passed, ...(when ? [when] : [])]) });
    if (!when) return choices;
    passed.push({ kind: 'not', part: when });
  }
  return [...choices, { guard: allOf(passed) }];
});

function activeChoice(decl: Decl): PathChoice | Unavailable {
  const found = pathChoices(decl).find(({ guard }) => truthOf(guard, decl.assumptions) === true);
  return found ?? { reason: `the path of the module \`${decl.entry.name}\` depends on \`#[cfg]\`` };
}

function folderAt(scope: Scope): Folder | undefined {
  const { parts, analysis, parent, owner, kind } = scope;
  if (parts.isFile || !parent) return analysis.placing.folder;
  const outer = folderAt(parent);
  if (!outer || kind !== 'module' || !owner) return outer && (kind === 'block' ? { path: outer.path } : outer);
  const choice = activeChoice(owner);
  if (isUnavailable(choice) || isUnavailable(choice.written)) return undefined;
  return { path: joinPath(outer.path, choice.written ?? `${outer.name ?? '.'}/${owner.entry.name}`) };
}

/** The files that a `mod` may mean under one choice of path, each with the folder of its own children. */
function candidatesOf({ scope, entry: { name } }: Decl, written: string | undefined): [string, Folder][] {
  const outer = folderAt(scope);
  if (!outer) return [];
  if (written !== undefined)
    return [[joinPath(outer.path, written), { path: folderOf(joinPath(outer.path, written)) }]];
  const base = joinPath(outer.path, outer.name ?? '.');
  return [
    [`${base}/${name}.rs`, { path: base, name }],
    [`${base}/${name}/mod.rs`, { path: `${base}/${name}` }],
  ];
}

/** Reads a file into a crate. */
function placed(owner: Decl, path: string, folder: Folder, guard?: Predicate): Analysis | Unavailable | undefined {
  const { crate } = owner.scope;
  owner.scope.readOrigin();
  const file = crate.parts.source?.(path);
  if (!file || isUnavailable(file)) return file;
  const around = owner.scope.chain().filter((scope) => scope.parts.isFile);
  // Through a symbolic link, a circle has a new path each time round, but the same text.
  const repeats = around.filter((scope) => scope.file.text === file.text).length;
  if (repeats > 2 || around.some((scope) => scope.analysis.placing.path === path))
    return { reason: `\`${fileName(path)}\` is part of itself: its modules form a cycle` };
  if (++crate.fileCount > LIMITS.moduleCount.value) return { reason: limitMessage('moduleCount') };
  return new Analysis(crate, file, { path, folder, owner, guard, isGenerated: hasReadBuild() === 'last-build' });
}

const moduleFile = query((decl: Decl, { written, guard }: PathChoice): Analysis | Unavailable => {
  const { name } = decl.entry;
  const { source, trouble } = decl.scope.crate.parts;
  if (isUnavailable(written)) return written;
  if (!source || !decl.scope.crate.root) return { reason: trouble ?? `the module \`${name}\` is in another file` };
  const candidates = candidatesOf(decl, written);
  const exists = readAll(candidates, ([path]) => source(path) !== undefined);
  const [only, another] = candidates.filter((_, index) => exists[index]);
  const file = only && !another && placed(decl, ...only, guard);
  if (file) return file;
  const names = candidates.map(([path], index) =>
    path
      .split('/')
      .slice(-2 - index)
      .join('/'),
  );
  const listed = names.map((each) => `\`${each}\``).join(another ? ' and ' : ' or ');
  return { reason: `the file of the module \`${name}\` is ${another ? 'there twice' : 'missing'}: ${listed}` };
});

/** The scope of a module's items, inline or in a file of its own. */
export function moduleScope(decl: Decl): Scope | Unavailable {
  if (decl.entry.brace >= 0) return decl.inner;
  const choice = activeChoice(decl);
  const file = isUnavailable(choice) ? choice : moduleFile(decl, choice);
  return isUnavailable(file) ? file : file.root;
}

export const includedFile = query((call: Decl): Analysis | Unavailable => {
  const { entry, scope } = call;
  const end = scope.file.text[entry.end - 1] === ';' ? entry.end - 1 : entry.end;
  const expr = scope.file.read({ start: entry.head, end }, 'expression')?.root;
  const path = expr?.kind === 'macro' ? namedPath(scope, expr) : undefined;
  if (typeof path !== 'string') return path ?? { reason: 'its path is not known, or no other file can be read' };
  return placed(call, path, { path: folderOf(path) }) ?? { reason: `\`${fileName(path)}\` is missing` };
});

/** Looks for a file among the modules of every build. */
class FileSearch {
  /** One that this build leaves out, in case there is no other. */
  inactive: Analysis | undefined;

  /** Without `isThorough`, only the modules whose folder holds the file are entered. */
  constructor(
    private readonly path: string,
    readonly isThorough: boolean,
  ) {}

  /** The words of which a `mod` on the way to the file has one. */
  private get names(): string[] {
    return [
      'path',
      ...this.path
        .replace(/(\/mod)?\.rs$/, '')
        .replace(/.*\/src\//, '')
        .split('/')
        .filter(Boolean),
    ];
  }

  private inFile(analysis: Analysis | Unavailable): Analysis | undefined {
    if (isUnavailable(analysis)) return undefined;
    if (analysis.placing.path !== this.path) return this.inScope(analysis.root);
    const { assumptions } = analysis.crate.parts;
    if (conditionsAround(analysis.root).every((condition) => truthOf(condition, assumptions))) return analysis;
    this.inactive ??= analysis;
    return undefined;
  }

  private inModule(decl: Decl): Analysis | undefined {
    if (decl.entry.brace >= 0) return this.inScope(decl.inner);
    const leadsThere = ([path, folder]: [string, Folder]): boolean =>
      path === this.path || this.path.startsWith(`${joinPath(folder.path, folder.name ?? '.')}/`);
    for (const choice of pathChoices(decl)) {
      const isWorthIt =
        !isUnavailable(choice.written) && (this.isThorough || candidatesOf(decl, choice.written).some(leadsThere));
      const found = isWorthIt ? this.inFile(moduleFile(decl, choice)) : undefined;
      if (found) return found;
    }
    return undefined;
  }

  private inCall(call: Decl): Analysis | undefined {
    const { entry, scope } = call;
    // Code that this build leaves out is not expanded for nothing.
    const mayLead = call.isPresent(scope.crate.parts.assumptions)
      ? mayMention(call, this.isThorough ? ['mod'] : this.names)
      : ['mod', 'include'].some((word) => scope.file.slice(entry).includes(word));
    const meaning = mayLead ? macroMeaning(scope, entry) : undefined;
    if (meaning?.kind !== 'expanded') return undefined;
    return meaning.scope.parts.isFile ? this.inFile(meaning.scope.analysis) : this.inScope(meaning.scope);
  }

  inScope(scope: Scope): Analysis | undefined {
    const modules = scope.ofKind('mod');
    if (this.isThorough)
      readAll(modules, (decl) => decl.entry.brace < 0 && pathChoices(decl).map((choice) => moduleFile(decl, choice)));
    for (const decl of [...modules, ...scope.ofKind('macro')]) {
      const found = decl.entry.kind === 'mod' ? this.inModule(decl) : this.inCall(decl);
      if (found) return found;
    }
    return undefined;
  }
}

const foundIn = query((crate: Crate, path: string, isThorough: boolean): Analysis | undefined => {
  const search = new FileSearch(path, isThorough);
  return untracked(() => search.inScope(crate.first.root)) ?? search.inactive;
});

/** A file as a module of a crate, if it is one. A text without a path is its crate's only file. */
export function fileIn(crate: Crate, path: string | undefined, isThorough = true): Analysis | undefined {
  if (path === undefined || crate.first.placing.path === path) return crate.first;
  return foundIn(crate, path, false) ?? (isThorough ? foundIn(crate, path, true) : undefined);
}

/** Whether a file is compiled more than once: the file that brings it in names it again, or another crate has it too. */
export const isShared = query(({ crate, placing: { owner, path } }: Analysis): boolean => {
  if (!owner || path === undefined) return false;
  const { entry, scope } = owner;
  const end = entry.kind === 'macro' ? entry.end : entry.head;
  const written = codeTokens(scope.file.text, { start: entry.start, end });
  const name = written.find(({ kind, text }) => kind === 'string' && text.includes(`${fileName(path)}"`))?.text;
  const quoted = name?.slice(name.indexOf('"'), name.lastIndexOf('"') + 1);
  const isRepeated = quoted !== undefined && scope.analysis.file.text.split(quoted).length > 2;
  return isRepeated || untracked(() => crate.parts.isShared?.(path) ?? false);
});
