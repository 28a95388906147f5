// What can be told of a build script without running it: the strings in the files that it is made of.
import { query } from '../query';
import { readAll } from '../request';
import { codeTokens, nameIn, nestingChange, type Token } from '../syntax/lexer';
import { readLiteral } from '../syntax/literal';
import type { CrateTarget } from './crates';
import { type Files, folderOf, isUnavailable, joinPath } from './files';
import type { Manifest } from './manifest';
import type { Resolver } from './resolver';

const MOST_SOURCES = 400;

interface Reading {
  readonly strings: readonly string[];
  /** No file of it is missing. */
  readonly isWhole: boolean;
}

function stringOf(token: Token | undefined): string | undefined {
  const literal = token?.kind === 'string' ? readLiteral(token.text) : undefined;
  return literal?.form === 'string' ? literal.value : undefined;
}

/** Each string, and each list of them joined as `concat!` would. */
function stringsIn(tokens: readonly Token[]): string[] {
  const strings: string[] = [];
  let run: string[] = [];
  for (const token of tokens) {
    const value = stringOf(token);
    if (value !== undefined) run.push(value);
    else if (token.text !== ',' && run.length > 0) {
      strings.push(run.join(''));
      run = [];
    }
  }
  return [...new Set([...strings, ...tokens.flatMap((token) => stringOf(token) ?? [])])];
}

/** For each `mod` and `include!` of a file, in any build, the places where its file may be. */
function childrenOf(path: string, tokens: readonly Token[]): string[][] {
  const children: string[][] = [];
  /** The open brackets, with the name of each that is a module's. */
  const around: string[] = [];
  let written: string[] = [];
  tokens.forEach((token, index) => {
    const text = (offset: number): string => tokens[index + offset]?.text ?? '';
    if (nestingChange(token) > 0) around.push(text(-2) === 'mod' ? nameIn(text(-1)) : '');
    if (nestingChange(token) < 0) around.pop();
    if (token.text === 'path' && text(1) === '=') written.push(...stringsIn(tokens.slice(index + 2, index + 3)));
    if (token.text === 'include' && text(1) === '!')
      children.push(stringsIn(tokens.slice(index + 3, index + 4)).map((name) => joinPath(folderOf(path), name)));
    if (token.text === 'mod' && text(2) === ';') {
      const names = [...written, `${nameIn(text(1))}.rs`, `${nameIn(text(1))}/mod.rs`];
      const folders = [folderOf(path), path.replace(/\.rs$/, '')].map((each) =>
        joinPath(each, `./${around.join('/')}`),
      );
      children.push(folders.flatMap((folder) => names.map((name) => joinPath(folder, name))));
    }
    if (token.text === ';') written = [];
  });
  return children;
}

function readCrates(files: Files, roots: readonly string[]): Reading {
  const paths = new Set(roots);
  const strings: string[][] = [];
  let isWhole = true;
  for (const path of paths) {
    const text = paths.size > MOST_SOURCES ? undefined : files.text(path);
    const tokens = typeof text === 'string' ? codeTokens(text) : [];
    const children = readAll(childrenOf(path, tokens), (places) =>
      readAll(places, (place) => (typeof files.text(place) === 'string' ? [place] : [])).flat(),
    );
    isWhole &&= typeof text === 'string' && children.every((found) => found.length > 0);
    strings.push(stringsIn(tokens));
    for (const child of children.flat()) paths.add(child);
  }
  return { strings: strings.flat(), isWhole };
}

/** A string that leaves the rest of a directive to the running script. */
const UNFINISHED = /^\{\w*\}$|(cargo::?|rustc-(cfg|env)=?)(\{|$)|rustc-cfg=.*\{/;

export class BuildScript {
  constructor(
    private readonly files: Files,
    private readonly resolver: Resolver,
    readonly manifest: Manifest,
    readonly crate: CrateTarget,
  ) {}

  get hasHelpers(): boolean {
    return this.manifest.declarations.some(({ kind }) => kind === 'build');
  }

  /** Its build-dependencies, and those that the local ones among them depend on. */
  readonly helpers = query((): Manifest[] => {
    const found = new Set([this.manifest]);
    for (const from of found) {
      if (from !== this.manifest && from.source) continue;
      const kind = from === this.manifest ? 'build' : 'normal';
      const declared = from.declarations.filter((each) => each.kind === kind);
      for (const each of readAll(declared, (wanted) => this.resolver.resolve(from, wanted)))
        if (!isUnavailable(each)) found.add(each);
    }
    return [...found].slice(1);
  });

  /** The script, with the helpers that are known by their path. */
  readonly own = query((): Reading => {
    const local = this.helpers().flatMap(({ source, library }) => (source ? [] : (library?.root ?? [])));
    return readCrates(this.files, [this.crate.root, ...local]);
  });

  /** A published helper can be large, so only its first file is searched, and only for directives. */
  private readonly published = query((): string[] =>
    readAll(this.helpers(), ({ source, library }) => {
      const text = source && library && this.files.text(library.root);
      return typeof text === 'string' && text.includes('rustc-') ? stringsIn(codeTokens(text)) : [];
    }).flat(),
  );

  /** Whether it may put together directives that none of its strings spells out. */
  readonly isOpen = query((): boolean => this.hasHelpers || this.own().strings.some((each) => UNFINISHED.test(each)));

  /** What follows a directive's name, wherever a string has it. */
  private readonly argumentsOf = query((directive: string): string[] =>
    [...this.own().strings, ...this.published()].flatMap((each) => each.split(`${directive}=`).slice(1)),
  );

  /** Whether a string spells an option, or enough of it. The directive may be in another string, or in a helper. */
  namesOption(key: string): boolean {
    const { strings, isWhole } = this.own();
    const [name = key] = key.split('=');
    const spells = (text: string): boolean => {
      if (!text.startsWith(name)) return false;
      const [stem = ''] = text.replace(/ *= */, '=').split(/[{\n]/);
      return stem.endsWith('"') && !stem.endsWith('="')
        ? stem.replaceAll('"', '') === key
        : key.startsWith(stem.replace('"', ''));
    };
    return !isWhole || this.argumentsOf('rustc-cfg').some(spells) || (this.isOpen() && strings.some(spells));
  }

  namesVariable(name: string): boolean {
    return this.argumentsOf('rustc-env').some((text) => text.startsWith(`${name}=`));
  }

  /** Whether a string has the name of one of the variables that Cargo gives it. */
  reads(variables: RegExp): boolean {
    return this.own().strings.some((each) => variables.test(each));
  }
}
