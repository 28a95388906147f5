import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from './toolchain';

/** The release that the evaluator follows. Later ones only add to it, so any later docs give the same index. */
const MINOR = 95;
const LEFT_OUT = /^(arch|simd|intrinsics|os::(?!raw))/;
const NAMESPACES = { constant: 'value', fn: 'value', static: 'value', macro: 'macro', derive: 'macro', attr: 'macro' };

/** The types with values in the evaluator, by the name that it has for each. */
const TYPE_PAGES = {
  ...Object.fromEntries(
    ['u8', 'i8', 'f64', 'bool', 'char', 'str', 'slice', 'array'].map((name) => [name, `primitive.${name}`]),
  ),
  Vec: 'vec/struct.Vec',
  String: 'string/struct.String',
  Option: 'option/enum.Option',
  Result: 'result/enum.Result',
};

export function isStable(html) {
  return !html.includes('stab unstable') && Number(/class="since"[^>]*>1\.(\d+)/.exec(html)?.[1] ?? 0) <= MINOR;
}

/** Each member after how it takes `self`: `.` by value, `&` shared, `*` mutably, and nothing if it does not. */
function membersIn(html) {
  const sections = html.matchAll(
    /<section id="(?:tymethod|method|associatedconstant)\.(\w+)[^>]*>(.*?)<\/section>(?=(.{0,200}))/gs,
  );
  const members = [...sections].flatMap(([, name, header, after]) => {
    const receiver = /\(\s*(&amp;(?:'\w+ )?(mut )?)?self[,)]/.exec(header);
    const sign = receiver?.[2] ? '*' : '&';
    return isStable(header + after) ? `${receiver && !receiver[1] ? '.' : ''}${receiver?.[1] ? sign : ''}${name}` : [];
  });
  return [...new Set(members)].join(' ');
}

function between(html, from, ...ends) {
  const start = html.indexOf(`<h2 id="${from}`);
  const end = Math.min(...ends.map((id) => html.indexOf(`<h2 id="${id}`, start)).filter((at) => at > start));
  return start < 0 ? '' : html.slice(start, end);
}

/** The names in std's modules and the members of its traits and types, from the installed documentation. */
export async function readStdIndex() {
  const root = join((await run('rustc', ['--print', 'sysroot'])).stdout.trim(), 'share/doc/rust/html/std');
  assert.ok(existsSync(root), 'This needs the std docs. Install them with `rustup component add rust-docs`.');
  const index = { modules: {}, aliases: {}, traits: {}, required: {}, types: {} };
  const add = (module, namespace, name) => {
    const names = (index.modules[module] ??= {});
    names[namespace] = names[namespace] ? `${names[namespace]} ${name}` : name;
  };
  const visit = (module) => {
    const folder = join(root, ...module.split('::'));
    const child = (name) => (module ? `${module}::${name}` : name);
    const read = (file) => readFileSync(join(folder, file), 'utf8');
    const isItem = (html) =>
      html.includes('main-heading') &&
      isStable(html.slice(html.indexOf('main-heading')).split(/class="(?:toggle top-doc|section-header)/)[0]);
    // Each edition's prelude also takes in all of core's.
    const ofCore = module.startsWith('prelude::rust_')
      ? read(`../../../core/prelude/${module.slice(9)}/index.html`)
      : '';
    const reexports = (read('index.html') + ofCore).matchAll(/id="reexport\.(\w+)[^>]*>(.*?)<\/dt>/gs);
    for (const [, name, html] of reexports) {
      const [, kind, path] = [...html.matchAll(/title="(\w+) (?:std|core|alloc)::([\w:]+)"/g)].at(-1) ?? [];
      if (!path || html.includes('unstable')) continue;
      const isVariant = html.includes('#variant.');
      add(module, isVariant ? 'value' : (NAMESPACES[kind] ?? 'type'), name);
      if (NAMESPACES[kind] !== 'macro') index.aliases[child(name)] = isVariant ? `${path}::${name}` : path;
    }
    for (const file of readdirSync(folder).sort()) {
      const [, kind, name] = /^(\w+)\.(\w+)\.html$/.exec(file) ?? [];
      if (existsSync(join(folder, file, 'index.html')) && isItem(read(`${file}/index.html`))) {
        add(module, 'type', file);
        if (!LEFT_OUT.test(child(file))) visit(child(file));
      }
      const html = name && kind !== 'primitive' && kind !== 'keyword' ? read(file) : '';
      if (!isItem(html)) continue;
      add(module, NAMESPACES[kind] ?? 'type', name);
      if (
        kind === 'struct' &&
        /class="rust item-decl"><code>(?:(?!\{|<\/code>).)*;<\/code>/s.test(html) &&
        !html.includes('/* private fields */')
      )
        add(module, 'value', name);
      if (kind === 'trait')
        index.traits[child(name)] = membersIn(
          between(html, 'required-methods', 'provided', 'dyn-', 'foreign-impls', 'implementors') +
            between(html, 'provided-methods', 'dyn-', 'foreign-impls', 'implementors'),
        );
      const [, required] = /id="tymethod\.(\w+)/.exec(html) ?? [];
      if (required) index.required[child(name)] = required;
      if (kind === 'enum')
        for (const [, variant, header] of html.matchAll(
          /id="variant\.(\w+)" class="variant">(.*?<\/section>.{0,100})/gs,
        ))
          if (isStable(header)) add(child(name), 'value', variant);
    }
  };
  visit('');
  for (const [name, page] of Object.entries(TYPE_PAGES))
    index.types[name] = membersIn(
      between(
        readFileSync(join(root, `${page}.html`), 'utf8'),
        'implementations',
        'deref-methods',
        'trait-implementations',
      ),
    );
  return index;
}
