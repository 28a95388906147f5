// Reads std's signatures from the installed documentation, as pieces of bodiless Rust.
import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cut, isGroup, joined, leaves, print, readTokens, split, type Tokens, UNLISTED } from './signature-tokens';
import { readHeader, Trimmer } from './signature-trim';
import { isStable } from './std-docs';
import { readIntrinsics } from './std-intrinsics';
import { type Page, StdPages } from './std-pages';
import { run } from './toolchain';

const PRIMITIVE_PAGES = ['str', 'slice', 'array', 'pointer', 'char', 'bool', 'reference', 'tuple'];
/** Traits whose impls decide no type. */
const IDLE_TRAITS =
  /^(fmt::(?!Display|Write)\w+|marker::(Send|Sync|Unpin)|panic::\w*UnwindSafe|ops::Drop|cmp::Eq|hash::Hash|error::Error|iter::FusedIterator)$/;
const ENTITIES: Readonly<Record<string, string>> = { lt: '<', gt: '>', amp: '&', quot: '"', '#39': "'", nbsp: ' ' };
const ITEM_LINK =
  /(?:\b[a-z_\d]+::)*<a class="(?:struct|enum|union|trait|traitalias|type)" href="([^"]+)"[^>]*>\w+<\/a>/g;
const PRIVATE = '_private';

interface Section {
  readonly id: string;
  readonly code: string;
  readonly isStable: boolean;
}

/** The impls, members and variants under the headings that match. */
function sectionsUnder(html: string, heading: RegExp): Section[] {
  const parts = html.split('<h2 id="').filter((part) => heading.test(part.slice(0, part.indexOf('"'))));
  const pattern = /<section id="([^"]+)"(.*?)<h[34] class="code-header">(.*?)<\/h[34]>(?=(.{0,400}))/gs;
  return [...parts.join('').matchAll(pattern)].map(([, id = '', before = '', code = '', after = '']) => ({
    id,
    code,
    isStable: isStable(before + after.replace(/<section.*/s, '')),
  }));
}

const namesUnlisted = (tokens: Tokens): boolean => leaves(tokens).some((leaf) => leaf.startsWith(UNLISTED));

class PageReader {
  private readonly html: string;

  constructor(
    private readonly pages: StdPages,
    private readonly page: Page,
  ) {
    this.html = readFileSync(page.file, 'utf8');
  }

  text(): string {
    const { kind } = this.page;
    if (kind === 'primitive') return this.typeImpls();
    const [, code = ''] = /<pre class="rust item-decl"><code>(.*?)<\/code><\/pre>/s.exec(this.html) ?? [];
    const tokens = this.tokens(code).filter((token) => token !== ';');
    if (kind === 'trait') return this.trait(tokens) + this.impls(/^(implementors|foreign-impls)$/, true);
    return /struct|enum|union/.test(kind) ? this.data(tokens) + this.typeImpls() : this.member(tokens, new Trimmer());
  }

  private tokens(code: string): Tokens {
    const text = code
      .replace(/<a href="#" class="tooltip".*?<\/a>|<summary.*?<\/summary>/gs, '')
      .replace(ITEM_LINK, (_, href: string) => {
        const { path, isListed } = this.pages.target(this.page.file, href);
        return isListed ? path : UNLISTED + path;
      })
      .replace(/<\/?div[^>]*>/g, ' ')
      .replace(/<[^>]*>/g, '')
      .replace(/&(#?\w+);/g, (entity, name: string) => ENTITIES[name] ?? entity)
      .replace('/* private fields */', PRIVATE)
      .replace(/\/\/.*|\/\*.*?\*\/|#\[.*?\]/g, '')
      // The docs show the impls for all sizes of tuple as one, which is written for size 1.
      .replace(/; N\](?=.*…)|(?<=….*); N\]/g, '; 1]')
      .replace(/\((\w+)₁, \w+₂, …, \w+ₙ\)/g, '($1,)');
    return readTokens(text);
  }

  /** A function, constant or type alias, alone or in an impl or trait. */
  private member(tokens: Tokens, outer: Trimmer): string {
    const header = readHeader(tokens.filter((token) => token !== 'default'));
    const trim = outer.within(header);
    const start = [...header.lead, ...trim.generics(header)];
    const [list, ...returns] = header.rest;
    if (header.lead.includes('fn') && isGroup(list, '('))
      return `${print([...start, ...trim.parameters(list.inside), ...trim.type(returns), ...trim.where(header)])};`;
    if (header.lead.includes('type')) return `${print([...start, ...trim.bounded(header.rest)])};`;
    return `${print(trim.type(cut(tokens, '=')[0]))};`;
  }

  private data(tokens: Tokens): string {
    const last = tokens.at(-1);
    const header = readHeader(isGroup(last, '{') ? tokens.slice(0, -1) : tokens);
    const trim = new Trimmer().within(header);
    const body = isGroup(last, '{') ? last : header.rest.find((token) => isGroup(token, '('));
    const start = [...header.lead, ...trim.generics(header)];
    if (!body) return `${print([...start, ...trim.where(header)])};`;
    const unstable = sectionsUnder(this.html, /^variants$/).flatMap(({ id, isStable }) => (isStable ? [] : id));
    const parts = split(body.inside, ',')
      .filter((part) => !unstable.includes(`variant.${print(part.slice(0, 1))}`))
      .map((part) => (part[0] === PRIVATE ? readTokens(`${PRIVATE}:()`) : trim.type(part)));
    const inside = joined(parts, ',');
    if (body.open === '(' && inside[0] !== PRIVATE)
      return `${print([...start, { open: '(', inside }, ...trim.where(header)])};`;
    return print([...start, ...trim.where(header), { open: '{', inside }]);
  }

  private trait(tokens: Tokens): string {
    const header = readHeader(tokens.slice(0, -1));
    const trim = new Trimmer();
    const members = sectionsUnder(this.html, /^(required|provided)-(methods|associated)/)
      .filter((section) => section.isStable)
      .map(({ code }) => this.member(this.tokens(code), trim));
    const lead = header.lead.filter((token) => token !== 'auto' && token !== 'const');
    const start = [...lead, ...trim.generics(header), ...trim.bounded(header.rest), ...trim.where(header)];
    return `${print(start)}{${members.join('')}}`;
  }

  private typeImpls(): string {
    return this.impls(/^implementations$/) + this.impls(/^trait-implementations(-1)?$/);
  }

  private impls(heading: RegExp, onlyGeneric = false): string {
    const blocks: Section[][] = [];
    for (const section of sectionsUnder(this.html, heading)) {
      if (section.id.startsWith('impl-')) blocks.push([]);
      blocks.at(-1)?.push(section);
    }
    const texts = blocks.map(([head, ...members]) => (head?.isStable ? this.impl(head, members, onlyGeneric) : ''));
    return [...new Set(texts)].join('');
  }

  private impl(head: Section, members: readonly Section[], onlyGeneric: boolean): string {
    const header = readHeader(this.tokens(head.code));
    const trim = new Trimmer().within(header);
    const [first, second] = cut(header.rest, 'for').map((part) => trim.type(part));
    const [trait = [], self = []] = second?.length
      ? [first?.filter((token) => token !== 'const'), second]
      : [[], first];
    const name = print(trait.slice(0, 1));
    if (name === '!' || namesUnlisted([...trait, ...self]) || leaves(self).includes('…')) return '';
    const isGeneric = header.generics.some(
      (param) => print(param.slice(0, 1)) === print(self).replace(/^&(mut )?/, ''),
    );
    if (onlyGeneric ? !isGeneric : IDLE_TRAITS.test(name)) return '';
    // A trait without a link is private or hidden.
    if (name && !name.includes('::')) return '';
    const body = members
      .filter(({ id, isStable }) => isStable && (!name || id.startsWith('associatedtype.')))
      .map(({ code }) => this.member(this.tokens(code), trim))
      .join('');
    if (!name && !body) return '';
    // An impl cannot use the call notation that the docs show for it.
    const implemented = print(trait).replace(/^(ops::Fn\w*)\(\)$/, '$1<()>');
    const subject = print([...self, ...trim.where(header)]);
    return `impl${print(trim.generics(header))} ${name ? `${implemented} for ` : ''}${subject}{${body}}`;
  }
}

/** Each stable item's text by its path below `std`, sorted. A text that starts with `=` gives the path to use. */
export async function readStdSignatures(): Promise<Record<string, string>> {
  const { stdout } = (await run('rustc', ['--print', 'sysroot'])) as { stdout: string };
  const root = join(stdout.trim(), 'share/doc/rust/html/std');
  assert.ok(existsSync(root), 'This needs the std docs. Install them with `rustup component add rust-docs`.');
  const pages = new StdPages(root);
  const primitives = PRIMITIVE_PAGES.map((path) => ({
    path,
    kind: 'primitive',
    file: join(root, `primitive.${path}.html`),
  }));
  const entries = [
    ...[...pages.items, ...primitives].map((page) => [page.path, new PageReader(pages, page).text()] as const),
    ...readIntrinsics(join(root, '..')),
    ...[...pages.aliases].map(([path, canonical]) => [path, `=${canonical}`] as const),
  ];
  return Object.fromEntries(entries.sort(([a], [b]) => (a < b ? -1 : 1)));
}
