import { contains, firstEndingAfter, type Span } from '../span';
import { Cursor } from './cursor';
import { type Block, type Fn, isControl, type Let, type Link, type List, type Node, type Statement } from './tree';

/** Loosest first. */
const LEVELS = [
  '= += -= *= /= %= ^= &= |= <<= >>=',
  '.. ..=',
  '||',
  '&&',
  '== != < > <= >=',
  '|',
  '^',
  '&',
  '<< >>',
  '+ -',
  '* / %',
  'as',
];
const LEVEL = new Map(LEVELS.flatMap((level, index) => level.split(' ').map((text) => [text, index] as const)));
const [ASSIGN, RANGE, AND, COMPARISON, PREFIX] = [0, 1, 3, 4, LEVELS.length];
const RESERVED = new Set(
  'as const else enum fn for if impl in let loop match mod move mut pub ref static struct trait type unsafe use where while'.split(
    ' ',
  ),
);
const ITEMS = ['struct', 'enum', 'use', 'type', 'impl', 'trait', 'mod', 'crate', 'macro_rules'];
const NOTHING: Node = { kind: 'verbatim', text: '' };

const sequence = (...parts: (string | Node)[]): Node => ({ kind: 'sequence', parts });

/** Arms in a macro break by other rules, so they are laid out only along with the statement around them. */
function withoutArms(block: Block): Block[] {
  const hasArms = block.statements.some(({ node }) => node?.kind === 'arm');
  return hasArms ? block.statements.flatMap(({ blocks }) => blocks.flatMap(withoutArms)) : [block];
}

/** Reads an item into the tree that layout works on. A statement that cannot be read has no node, and the next is tried. */
export class Reader extends Cursor {
  private blocks: Block[] = [];
  private errors = 0;
  /** In the head of an `if` or the like, where a brace begins the body. */
  private isInHead = false;

  statement(end = this.tokens.length, read = (): Node | undefined => this.plainStatement()): Statement {
    const [hasAttributes, isSkipped] = [this.is('#'), this.attributes()];
    if (this.at >= end) this.fail();
    const [outer, { start }] = [this.blocks, this.peek()];
    this.blocks = [];
    const found = this.attempt(() => ({ node: this.within(false, read) }));
    const { blocks } = this;
    this.blocks = outer;
    if (!found) for (this.errors++; this.at < end && this.skip() !== ';';);
    const span = { start, end: this.peek(-1).end };
    const isRead = found && !isSkipped;
    if (hasAttributes && found?.node?.kind === 'block') found.node = { ...found.node, hasComments: true };
    return {
      ...span,
      node: isRead && !this.hasComment(span, blocks) ? found.node : undefined,
      hasSemicolon: this.peek(-1).text === ';',
      isLast: this.at >= end,
      blocks: isRead ? blocks : [],
    };
  }

  /** Passes them, and tells whether one speaks to rustfmt. */
  private attributes(): boolean {
    const from = this.at;
    for (; ['[', '!'].includes(this.peek(1).text) && this.eat('#'); this.skip()) this.eat('!');
    return this.tokens.slice(from, this.at).some(({ text }) => text.startsWith('rustfmt'));
  }

  private hasComment(span: Span, except: readonly Span[]): boolean {
    const [from, to] = [span.start, span.end].map((offset) => firstEndingAfter(this.comments, offset));
    return this.comments.slice(from, to).some((comment) => !except.some((each) => contains(each, comment)));
  }

  private within<T>(isInHead: boolean, read: () => T): T {
    const outer = this.isInHead;
    this.isInHead = isInHead;
    try {
      return this.nested(read);
    } finally {
      this.isInHead = outer;
    }
  }

  private block(prefix = '', isFixed = false, read?: () => Node): Block {
    const [{ start }, end] = [this.peek(), this.closer()];
    const statements: Statement[] = [];
    let hasComments = false;
    for (this.expect('{'); this.at < end;) {
      hasComments ||= this.is('#');
      statements.push(this.statement(end, read));
    }
    this.expect('}');
    const span = { start, end: this.peek(-1).end };
    hasComments ||= this.hasComment(span, []);
    const block: Block = { kind: 'block', ...span, prefix, statements, hasComments, isFixed };
    this.blocks.push(block);
    return block;
  }

  private plainStatement(): Node | undefined {
    const from = this.at;
    let text = this.eat('pub') && `pub${this.is('(') ? this.skip() : ''} `;
    while (this.is('const', 'static', 'mut', 'async', 'unsafe', 'extern') || (text && this.peek().kind === 'string'))
      text += `${this.next()} `;
    if (this.is('fn')) return this.fn(text);
    if (this.is(...ITEMS) && this.peek(1).text !== '::') {
      this.itemBody(this.is('impl', 'trait', 'mod'));
      return undefined;
    }
    const isConstant = text !== '' && this.peek(1).text === ':';
    if (!isConstant) this.at = from;
    if (isConstant || this.is('let')) {
      const binding = this.binding(isConstant ? text : this.keyword('let'), '=', ASSIGN);
      const otherwise = this.eat('else') ? this.block() : undefined;
      this.expect(';');
      return { ...binding, otherwise };
    }
    if (this.eat(';')) return undefined;
    const isBraced = this.peek(1).text === '!' && this.peek(2).text === '{';
    const node = this.leadingExpression();
    if (!this.eat(';') && !this.is('}') && !isBraced && node.kind !== 'block' && !isControl(node)) this.fail();
    return node;
  }

  /** At the start of a statement, an expression ends with its block. */
  private leadingExpression(): Node {
    if (!this.is('if', 'match', 'while', 'for', 'loop', 'unsafe', '{') && this.peek().kind !== 'lifetime')
      return this.expression();
    const node = this.primary();
    return this.is('.', '?') ? this.operators(this.postfix(node), ASSIGN) : node;
  }

  private binding(text: string, sign: string, level: number): Let {
    const pattern = this.pattern();
    const type = this.eat(':') ? this.type() : undefined;
    return { kind: 'let', text, pattern, type, sign, value: this.eat(sign) ? this.expression(level) : undefined };
  }

  /** A signature that is not understood leaves the statements of the body to be laid out. */
  private fn(qualifiers: string): Fn | undefined {
    const { start } = this.peek();
    const signature = this.attempt(() => {
      const text = qualifiers + this.keyword('fn') + this.next();
      const generics = this.is('<') ? this.generics() : undefined;
      const params = this.separated('(', () => this.param()).items;
      const returns = this.eat('->') ? this.type() : undefined;
      const bounds: Node[] = [];
      if (this.eat('where')) for (; !this.is('{', ';'); this.eat(',')) bounds.push(this.generic());
      return this.is('{') && !this.hasBlankLine(start) ? { text, generics, params, returns, bounds } : this.fail();
    });
    const body = this.itemBody(true);
    return signature && body && { kind: 'fn', ...signature, body };
  }

  /** Passes the rest of an item. */
  private itemBody(hasStatements: boolean): Block | undefined {
    while (!this.is('{', ';')) this.skip();
    if (hasStatements && this.is('{')) return this.block('', true);
    if (this.skip() !== ';') this.eat(';');
    return undefined;
  }

  private hasBlankLine(since: number): boolean {
    return /\n\s*\n/.test(this.source.slice(since, this.peek().start));
  }

  private param(): Node {
    const pattern = this.singlePattern();
    return this.eat(':') ? sequence(pattern, ': ', this.type()) : pattern;
  }

  private arm(): Node {
    const pattern = this.pattern();
    const guard = this.eat('if') ? this.expression() : undefined;
    this.expect('=>');
    const body = this.leadingExpression();
    if (!this.eat(',') && !this.is('}') && body.kind !== 'block' && !isControl(body)) this.fail();
    return { kind: 'arm', pattern, guard, body };
  }

  private list(kind: List['kind'], role: List['role'], item: () => Node, callee?: Node): List {
    return { kind, role, callee, ...this.within(false, () => this.separated(this.peek().text, item)) };
  }

  /** A tuple, or one thing in brackets. */
  private parenthesized(role: List['role'], item: () => Node): Node {
    const list = this.list('tuple', role, item);
    const [inner, second] = list.items;
    return inner && !second && !list.endsInComma ? { kind: 'paren', text: '(', inner } : list;
  }

  private generics(): List {
    return this.list('generics', 'type', () => this.generic());
  }

  /** A generic parameter or argument, or a predicate of a `where`. */
  private generic(): Node {
    const parts = [this.keyword('const'), this.type()];
    if (this.eat(':')) parts.push(': ', this.bounds());
    if (this.eat('=')) parts.push(' = ', this.type());
    return parts.length === 2 ? (parts[1] as Node) : sequence(...parts);
  }

  private bounds(): Node {
    const parts = [this.eat('?'), this.type()];
    while (this.eat('+')) parts.push(' + ', this.eat('?'), this.type());
    return { kind: 'flat', parts };
  }

  private path(isType: boolean): Node {
    const parts: (string | Node)[] = [];
    if (this.eat('<')) parts.push('<', this.type(), ...(this.eat('as') ? [' as ', this.type()] : []), this.expect('>'));
    else parts.push(this.eat('::') + this.word());
    for (;;) {
      if (isType && this.is('<')) parts.push(this.generics());
      else if (this.eat('::')) parts.push('::', this.is('<') ? this.generics() : this.word());
      else break;
    }
    if (isType && this.is('(')) parts.push(...this.signature());
    return parts.length === 1 ? { kind: 'name', text: parts[0] as string } : sequence(...parts);
  }

  /** What follows `fn` or `Fn` in a type. */
  private signature(): (string | Node)[] {
    return [this.list('generics', 'type', () => this.type()), ...(this.eat('->') ? [' -> ', this.type()] : [])];
  }

  private word(): string {
    return this.peek().kind === 'word' && !RESERVED.has(this.peek().text) ? this.next() : this.fail();
  }

  private reference(): string {
    const sign = this.next() + (this.peek().kind === 'lifetime' ? `${this.next()} ` : '');
    const isRaw = this.is('raw') && ['const', 'mut'].includes(this.peek(1).text);
    return (
      sign +
      (isRaw ? this.keyword('raw') : '') +
      (isRaw || sign === '*' ? this.keyword('const', 'mut') : this.keyword('mut'))
    );
  }

  private type(): Node {
    return this.nested(() => {
      if (this.is('&', '&&', '*')) return { kind: 'unary', text: this.reference(), inner: this.type() };
      if (this.is('impl', 'dyn')) return sequence(this.keyword('impl', 'dyn'), this.bounds());
      if (this.is('(')) return this.parenthesized('type', () => this.type());
      if (this.is('!') || this.peek().kind === 'lifetime') return { kind: 'name', text: this.next() };
      if (this.is('{', '-') || /number|char/.test(this.peek().kind)) return this.is('{') ? this.block() : this.unary();
      if (this.is('unsafe', 'extern') || this.peek().kind === 'string') return sequence(`${this.next()} `, this.type());
      if (this.eat('fn')) return sequence('fn', ...this.signature());
      if (!this.eat('[')) return this.path(true);
      const left = this.type();
      const node: Node = this.eat(';')
        ? { kind: 'repeat', left, text: '; ', right: this.expression() }
        : sequence('[', left, ']');
      this.expect(']');
      return node;
    });
  }

  private pattern(): Node {
    const items = [this.singlePattern()];
    while (this.eat('|')) items.push(this.singlePattern());
    return items.length === 1 ? (items[0] as Node) : { kind: 'or', text: '|', items };
  }

  private singlePattern(): Node {
    return this.nested(() => {
      if (this.is('&', '&&')) return { kind: 'unary', text: this.reference(), inner: this.singlePattern() };
      if (this.is('(')) return this.parenthesized('pattern', () => this.pattern());
      if (this.is('[')) return this.list('array', 'pattern', () => this.pattern());
      const mode = this.keyword('ref') + this.keyword('mut');
      const bound = (): Node =>
        this.is('-') ? { kind: 'literal', text: this.next() + this.next() } : (this.literal() ?? this.path(false));
      let node = NOTHING;
      if (!this.is('..', '..=')) node = mode ? { kind: 'name', text: mode + this.word() } : bound();
      if (this.eat('@')) return sequence(node, ' @ ', this.singlePattern());
      if (this.is('..', '..='))
        return sequence(node, this.next(), this.startsExpression() && !this.is('|', 'if') ? bound() : '');
      if (this.is('(')) return this.list('call', 'pattern', () => this.pattern(), node);
      if (this.is('{')) return this.struct(node, true);
      // A bare name is written even where it does not fit.
      return node.kind === 'name' && !mode ? { ...node, kind: 'verbatim' } : node;
    });
  }

  private struct(path: Node, isPattern: boolean): Node {
    const afterBlankLine: boolean[] = [];
    const field = (): Node => {
      afterBlankLine.push(this.hasBlankLine(this.peek(-1).end));
      if (this.eat('..')) return { kind: 'prefix', text: '..', inner: this.is('}') ? NOTHING : this.expression() };
      if (this.peek(1).text !== ':')
        return { kind: 'verbatim', text: this.keyword('ref') + this.keyword('mut') + this.word() };
      const text = this.next() + this.next();
      return isPattern
        ? { kind: 'fieldPattern', text, inner: this.pattern() }
        : { kind: 'field', text, inner: this.expression() };
    };
    return { kind: 'struct', path, isPattern, afterBlankLine, ...this.within(false, () => this.separated('{', field)) };
  }

  private literal(): Node | undefined {
    const isLiteral = /number|char|string/.test(this.peek().kind) || this.is('true', 'false');
    return isLiteral ? { kind: 'literal', text: this.skip() } : undefined;
  }

  private startsExpression(): boolean {
    return !this.is('', ')', ']', '}', ',', ';', '=>', '=', ':') && !(this.isInHead && this.is('{'));
  }

  private expression(level = ASSIGN): Node {
    return this.nested(() => this.operators(this.is('..', '..=') ? NOTHING : this.unary(), level));
  }

  private operators(first: Node, least: number): Node {
    for (let left = first; ;) {
      let [text, count] = [this.peek().text, 1];
      while (
        /^[<>]{1,2}$/.test(text) &&
        this.peek(count).start === this.peek(count - 1).end &&
        LEVEL.has(text + this.peek(count).text) &&
        this.peek(count).text
      )
        text += this.peek(count++).text;
      const level = LEVEL.get(text) ?? -1;
      if (level < least && left !== NOTHING) return left;
      if (level === COMPARISON && left.kind === 'binary' && LEVEL.get(left.text) === level) this.fail();
      this.at += count;
      this.deepen();
      if (left.kind === 'binary' && left.text === text)
        left = { ...left, items: [...left.items, this.expression(level + 1)] };
      else if (level === ASSIGN) left = { kind: 'assign', left, text, right: this.expression() };
      else if (text === 'as') left = { kind: 'cast', left, text: ' as ', right: this.type() };
      else if (level !== RANGE) left = { kind: 'binary', text, items: [left, this.expression(level + 1)] };
      else if (!this.startsExpression()) left = sequence(left, text);
      else if (left === NOTHING) left = { kind: 'prefix', text, inner: this.expression(level + 1) };
      else
        left = {
          kind: 'range',
          left,
          text: this.peek(-2).text.endsWith('.') ? ` ${text}` : text,
          right: this.expression(level + 1),
        };
    }
  }

  private unary(): Node {
    if (!this.is('-', '!', '*', '&', '&&')) return this.postfix(this.primary());
    return { kind: 'unary', text: this.is('&', '&&') ? this.reference() : this.next(), inner: this.expression(PREFIX) };
  }

  private postfix(first: Node): Node {
    for (let node = first; ; this.deepen()) {
      if (this.is('(')) node = this.list('call', 'value', () => this.expression(), node);
      else if (this.eat('[')) {
        node = { kind: 'index', left: node, text: '', right: this.within(false, () => this.expression()) };
        this.expect(']');
      } else if (this.is('.', '?')) {
        const [root, links] = [this.link(node), [] as Link[]];
        for (; this.eat('.'); this.deepen()) {
          const name: Node = {
            kind: 'verbatim',
            text: `.${this.peek().kind === 'tupleIndex' ? this.next() : this.word()}`,
          };
          const callee: Node = this.eat('::') ? { kind: 'flat', parts: [name, '::', this.generics()] } : name;
          links.push(this.link(this.is('(') ? this.list('call', 'value', () => this.expression(), callee) : callee));
        }
        node = { kind: 'chain', root, links };
      } else return node;
    }
  }

  private link(node: Node): Link {
    let tries = 0;
    while (this.eat('?')) tries++;
    return { node, tries };
  }

  private primary(): Node {
    const label = this.peek().kind === 'lifetime' ? `${this.next()}${this.expect(':')} ` : '';
    if (this.is('if', 'while', 'for', 'loop', 'match')) return this.control(label);
    if (this.is('let')) return this.binding(this.keyword('let'), '=', AND + 1);
    const prefix = label + this.keyword('unsafe', 'const', 'async') + this.keyword('move');
    if (this.is('{')) return this.block(prefix);
    if (this.is('|', '||')) {
      const params = this.eat('||') ? [] : this.separated('|', () => this.param()).items;
      const returns = this.eat('->') ? this.type() : undefined;
      return { kind: 'closure', text: prefix, params, returns, body: returns ? this.block() : this.expression() };
    }
    if (prefix) this.fail();
    if (this.is('(')) return this.parenthesized('value', () => this.expression());
    if (this.is('[')) return this.bracketed('value', () => this.expression());
    if (this.is('return', 'break', 'continue')) {
      const text = this.next() + (this.peek().kind === 'lifetime' ? ` ${this.next()}` : '');
      return this.startsExpression()
        ? { kind: 'jump', text: `${text} `, inner: this.expression() }
        : { kind: 'jump', text, inner: NOTHING };
    }
    const { start } = this.peek();
    const node = this.literal() ?? this.path(false);
    if (node.kind === 'literal') return node;
    if (this.eat('!')) return this.macro(this.source.slice(start, this.peek(-1).end));
    return this.is('{') && !this.isInHead ? this.struct(node, false) : node;
  }

  /** A list, or `[item; length]`. */
  private bracketed(role: List['role'], item: () => Node, callee?: Node): Node {
    const [from, end] = [this.at, this.closer()];
    for (this.next(); this.at < end && !this.is(';', ',');) this.skip();
    const isRepeat = this.is(';');
    this.at = from;
    if (!isRepeat) return this.list(callee ? 'macro' : 'array', role, item, callee);
    const open = this.next();
    const [left, , right] = this.within(false, () => [item(), this.expect(';'), item()] as const);
    if (this.at++ !== end) this.fail();
    return callee
      ? { kind: 'macro', role, callee, open: `${open};`, items: [left, right], endsInComma: false }
      : { kind: 'repeat', left, text: '; ', right };
  }

  /** Arguments that are not expressions stay as they are written. */
  private macro(name: string): Node {
    const [count, { at, errors }] = [this.blocks.length, this];
    const callee: Node = { kind: 'verbatim', text: name };
    const argument = (): Node =>
      this.attempt(() => this.expression()) ?? this.attempt(() => this.type()) ?? this.pattern();
    const list = this.is('{') ? undefined : this.attempt(() => this.bracketed('macro', argument, callee));
    const blocks = this.blocks.splice(count);
    if (list && this.errors === errors) {
      this.blocks = this.blocks.concat(blocks.flatMap(withoutArms));
      return list;
    }
    [this.at, this.errors] = [at, errors];
    const text = name + (this.peek().start > this.peek(-1).end ? ' ' : '') + this.skip();
    return {
      kind: 'macro',
      role: 'macro',
      callee: { kind: 'verbatim', text },
      open: '',
      items: [],
      endsInComma: false,
    };
  }

  private control(label: string, isChained = false): Node {
    const kind = this.next() as 'if' | 'while' | 'for' | 'loop' | 'match';
    const head =
      kind === 'loop'
        ? undefined
        : this.within(true, () => (kind === 'for' ? this.binding('', 'in', ASSIGN) : this.expression()));
    const body = this.block('', true, kind === 'match' ? () => this.arm() : undefined);
    if (kind !== 'if' || !this.eat('else')) return { kind, label, head, body };
    body.isFixed = isChained || this.is('if');
    return {
      kind,
      label,
      head,
      body,
      otherwise: this.is('if') ? this.nested(() => this.control('', true)) : this.block('', body.isFixed),
    };
  }
}
