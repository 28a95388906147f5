/** Thrown by a maker that does not apply here, so that another is tried. */
export const UNFIT = Symbol('unfit');

export function need(condition) {
  if (!condition) throw UNFIT;
  return condition;
}

/**
 * A module, a block, or the inside of an item, and what its names mean. The model only has to be right often enough
 * for programs to compile: rustc says what they mean. An entity is any object with a `kind`.
 */
export class Scope {
  lines = [];
  attributes = [];
  declared = new Map();
  globbed = new Map();
  /** Names that were looked up through here. Items have no order, so a later one may not take them. */
  used = new Set();

  constructor(program, kind, parent = undefined) {
    Object.assign(this, { program, kind, parent, random: program.random, edition: program.edition });
    this.module = kind === 'module' ? this : parent.module;
    this.isConst = kind === 'block' && parent.isConst;
    this.macros = new Map(parent?.macros);
  }

  child(kind, traits = {}) {
    return Object.assign(new Scope(this.program, kind, this), traits);
  }

  /** The inside of a constant or a `const fn`. */
  constant() {
    return this.child('item', { isConst: true });
  }

  contains(scope) {
    return scope !== undefined && (scope === this || this.contains(scope.parent));
  }

  /** This scope and those around it whose names it sees. */
  chain() {
    return this.kind === 'module' ? [this] : [this, ...this.parent.chain()];
  }

  bindings() {
    return new Map([...this.globbed, ...this.declared]);
  }

  lookUp(name) {
    let seesLocals = true;
    for (const scope of this.chain()) {
      const binding = scope.declared.get(name) ?? scope.globbed.get(name);
      if (binding) return binding.entity.kind === 'local' && !seesLocals ? { entity: { kind: 'hidden' } } : binding;
      seesLocals &&= scope.kind !== 'item';
    }
  }

  /** Looks a name up, and keeps it from changing its meaning. */
  use(name) {
    for (const scope of this.chain()) {
      scope.used.add(name);
      if (scope.declared.has(name) || scope.globbed.has(name)) break;
    }
    return this.lookUp(name)?.entity;
  }

  /** Takes one of the names, by preference one that shadows another. It means nothing until it is declared. */
  claim(names) {
    const free = names.filter((name) => !this.declared.has(name) && !this.used.has(name));
    const shadowing = free.filter((name) => this.lookUp(name));
    const name = need(this.random.pick(shadowing.length > 0 && this.random.chance(0.6) ? shadowing : free));
    this.declare(name, { kind: 'hidden' });
    return name;
  }

  /** `within` is the module to which it is visible. */
  declare(name, entity, within = this.module) {
    this.declared.set(name, { entity, within });
    return entity;
  }

  /** A name of the prelude, or its whole path where it is shadowed. */
  std(path) {
    const name = path.split('::').at(-1);
    return this.use(name) || this.macros.has(name) ? `std::${path}` : name;
  }

  /** Adds an item or a statement. */
  add(text) {
    this.lines.push(text);
  }

  text(...last) {
    return [...this.attributes, ...this.lines, ...last].filter(Boolean).join('\n');
  }

  braced(...last) {
    const text = this.text(...last);
    return text.includes('\n') ? `{\n${text.replace(/^/gm, '    ')}\n}` : `{ ${text} }`;
  }
}
