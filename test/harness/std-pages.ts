// Finds the documentation page of each stable item of std, and gives the item one path.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { indexedChild } from '../../src/core/eval/names/std-paths';
import { isStable } from './std-docs';

const LEFT_OUT = /^(arch|simd|intrinsics|prelude|[iuf]\d+|[iu]size|os::(?!fd|unix)\w+)$/;
const ITEM_FILE = /^(struct|enum|union|trait|type|fn|constant)\.(\w+)\.html$/;
const C_TYPE = /^ffi::c_(?!void|str)\w+$/;

export interface Page {
  readonly path: string;
  readonly kind: string;
  readonly file: string;
}

/** Where a link leads. An item that is not listed is unstable or left out. */
export interface Target {
  readonly path: string;
  readonly isListed: boolean;
}

function isStablePage(html: string): boolean {
  const start = html.indexOf('main-heading');
  return (
    start >= 0 &&
    isStable(
      html
        .slice(start)
        .split(/class="(?:toggle top-doc|section-header)/, 1)
        .join(''),
    )
  );
}

const depth = (page: Page): number => page.path.split('::').length;

export class StdPages {
  readonly items: Page[] = [];
  /** The other paths of items, where `indexedChild` does not fold them. */
  readonly aliases = new Map<string, string>();
  private readonly pathsByIdentity = new Map<string, string>();
  private readonly identities = new Map<string, string>();

  constructor(private readonly root: string) {
    const modules = this.modulesFrom('');
    const pages = modules.flatMap((module) => this.pagesOf(module));
    // The shortest path is the one that code tends to use.
    for (const page of pages.sort((a, b) => depth(a) - depth(b))) {
      const first = this.pathsByIdentity.get(this.identity(page.file));
      if (first) this.aliases.set(page.path, first);
      else this.pathsByIdentity.set(this.identity(page.file), page.path);
      if (!first && !C_TYPE.test(page.path)) this.items.push(page);
    }
    for (const module of modules) this.addReexports(module);
  }

  target(from: string, href: string): Target {
    const file = join(dirname(from), href.replace(/#.*/, ''));
    const path = this.pathsByIdentity.get(this.identity(file));
    if (path) return { path, isListed: true };
    const [, ...segments] = relative(dirname(this.root), file).split(sep);
    const written = segments.join('::').replace(/\w+\.(\w+)\.html$/, '$1');
    // Stable code knows this unstable alias by what it stands for.
    if (written === 'io::RawOsError') return { path: 'i32', isListed: true };
    return { path: written.replace(/^os::raw::/, 'ffi::'), isListed: written.startsWith('os::raw::') };
  }

  private fileIn(module: string, ...names: string[]): string {
    return join(this.root, ...module.split('::'), ...names);
  }

  private modulesFrom(module: string): string[] {
    const children = readdirSync(this.fileIn(module))
      .sort()
      .map((name) => (module ? `${module}::${name}` : name))
      .filter((child) => {
        const index = this.fileIn(child, 'index.html');
        return !LEFT_OUT.test(child) && existsSync(index) && isStablePage(readFileSync(index, 'utf8'));
      });
    return [module, ...children.flatMap((child) => this.modulesFrom(child))];
  }

  private pagesOf(module: string): Page[] {
    return readdirSync(this.fileIn(module))
      .sort()
      .flatMap((entry) => {
        const [, kind, name] = ITEM_FILE.exec(entry) ?? [];
        const file = this.fileIn(module, entry);
        if (!kind || !name || !isStablePage(readFileSync(file, 'utf8'))) return [];
        return [{ path: indexedChild(module, name), kind, file }];
      });
  }

  /** An item that is documented in several places has the same name and source lines in all. */
  private identity(file: string): string {
    let identity = this.identities.get(file);
    if (!identity) {
      const html = existsSync(file) ? readFileSync(file, 'utf8') : '';
      const [, redirect] = /http-equiv="refresh" content="0;URL=([^"]+)"/.exec(html) ?? [];
      const [, source] = /class="src" href="[./]*([^"]+)"/.exec(html) ?? [];
      identity = redirect
        ? this.identity(join(dirname(file), redirect))
        : `${file.slice(file.lastIndexOf(sep))} ${source ?? file}`;
      this.identities.set(file, identity);
    }
    return identity;
  }

  private addReexports(module: string): void {
    const index = this.fileIn(module, 'index.html');
    const add = (name: string, path: string): void => {
      if (indexedChild(module, name) !== path) this.aliases.set(indexedChild(module, name), path);
    };
    for (const [html] of readFileSync(index, 'utf8').matchAll(/<dt[^>]*><code>pub use .*?<\/dt>/gs)) {
      const [, href] = [...html.matchAll(/href="([^"]+)"/g)].at(-1) ?? [];
      const [, name] = /id="reexport\.(\w+)/.exec(html) ?? [];
      if (!href || html.includes('unstable') || href.includes('#variant')) continue;
      const { path, isListed } = this.target(index, href);
      if (name && isListed) add(name, path);
      if (!html.includes('::*;')) continue;
      for (const page of this.pagesOf(path.replace('::index.html', '')))
        add(page.path.replace(/.*:/, ''), this.aliases.get(page.path) ?? page.path);
    }
  }
}
