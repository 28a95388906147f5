import { signatureOf } from '../../../src/core/eval/machine/row';
import { allRows } from '../../../src/core/eval/methods/table';
import {
  argOf,
  argsOf,
  con,
  isFloat,
  isInteger,
  isReference,
  isSequence,
  lengthOf,
  nameOf,
} from '../../../src/core/eval/types/type';
import { typeText } from '../../../src/core/eval/types/type-text';
import { INT_NAMES } from '../../../src/core/numbers/integer';
import { CHARS, intValue, spellFloat, spellInt, STRINGS } from './literals';

export const SCALARS = [...INT_NAMES, 'u8', 'i32', 'u32', 'f32', 'f64', 'f32', 'f64', 'bool', 'char'];

const NUMERIC_ROWS = allRows().filter((row) => row.owner.isNumeric && signatureOf(row).returns.name === 'Self');

/** Writes expressions of a wanted type. With `faults` above zero, some parts get another type instead. */
export class Expressions {
  variables = [];
  private names = 0;
  private closures = 0;

  constructor(
    readonly random,
    public faults = 0,
  ) {}

  scalar() {
    return con(this.random.pick(SCALARS));
  }

  integer() {
    return con(this.random.pick(INT_NAMES));
  }

  /** Runs `write` with new variables of these types in scope. */
  withVariables(types, write) {
    const added = types.map((type) => ({ name: `v${this.names++ % 1000}`, type }));
    const outer = this.variables;
    this.variables = [...outer, ...added];
    try {
      return write(...added.map(({ name }) => name));
    } finally {
      this.variables = outer;
    }
  }

  /** `isKnown`: the surroundings tell the type, so a literal may go without a suffix. */
  literal(type, isKnown) {
    const { random } = this;
    const name = nameOf(type);
    const suffix = random.chance(isKnown ? 0.8 : this.faults * 3) ? '' : name;
    if (name === 'bool') return random.pick(['true', 'false']);
    if (name === 'char') return random.pick(CHARS);
    if (name === 'u8' && random.chance(0.05)) return random.pick(["b'a'", "b'\\xff'", "b'\\n'"]);
    if (isInteger(type))
      return random.chance(0.07)
        ? `${name}::${random.pick(['MIN', 'MAX'])}`
        : spellInt(random, intValue(random, name), suffix);
    if (random.chance(0.12))
      return `${name}::${random.pick(['NAN', 'INFINITY', 'NEG_INFINITY', 'MAX', 'MIN_POSITIVE', 'EPSILON'])}`;
    return spellFloat(random, name, suffix);
  }

  /** A scalar that is read out of a variable, with its type. */
  private project(text, type) {
    if (isReference(type)) return this.project(`(*${text})`, argOf(type));
    if (isSequence(type) && lengthOf(argOf(type, 1)) !== 0 && this.random.chance(0.5))
      return this.project(`${text}[0]`, argOf(type));
    if (isSequence(type) || nameOf(type) === 'str' || nameOf(type) === 'String') return [`${text}.len()`, con('usize')];
    if (nameOf(type) === 'tuple' && argsOf(type).length > 0) {
      const index = this.random.below(argsOf(type).length);
      return this.project(`${text}.${index}`, argOf(type, index));
    }
    return SCALARS.includes(nameOf(type)) ? [text, type] : undefined;
  }

  private fromVariable(type) {
    const { name, type: own } = this.random.pick(this.variables.slice(-3));
    const [text, found] = this.project(name, own) ?? [];
    if (!text || nameOf(found) === nameOf(type)) return text;
    if (nameOf(type) === 'bool') return `(${text} as u8 % 2 == 0)`;
    return `(${text} as ${nameOf(type) === 'char' || isFloat(type) ? 'u8 as ' : ''}${nameOf(type)})`;
  }

  /** Parenthesised, unless precedence is being tried. */
  private group(text) {
    return this.faults > 0 &&
      this.random.chance(0.3) &&
      !/^(\{|if|match)|\bas \w+$/.test(text) &&
      !/[<>=]=|\s[<>]\s/.test(text)
      ? text
      : `(${text})`;
  }

  private method(type, depth) {
    const row = this.random.pick(NUMERIC_ROWS.filter((each) => each.owner.accepts(type)));
    const { params, receiver } = signatureOf(row);
    const name = nameOf(type);
    if (!params) return `${name}::${row.name}`;
    const twin = { Self: name, Signed: `i${name.slice(1)}`, Unsigned: `u${name.slice(1)}` };
    if (params.some((param) => param.name === 'Bytes'))
      return `${name}::${row.name}((${this.of(type, depth)}).to_be_bytes())`;
    const args = params.map((param) => this.of(con(twin[param.name] ?? param.name), depth, true)).join(', ');
    return receiver ? `(${this.of(type, depth)}).${row.name}(${args})` : `${name}::${row.name}(${args})`;
  }

  private operation(type, depth, isKnown) {
    const { random } = this;
    const name = nameOf(type);
    const pair = (operand, operators, known) => {
      const leftKnown = known || random.chance(0.3);
      return this.group(
        `${this.of(operand, depth, leftKnown)} ${random.pick(operators)} ${this.of(operand, depth, known || !leftKnown)}`,
      );
    };
    const castable = () => {
      if (name === 'char') return con('u8');
      return isFloat(type) ? con(random.pick([...INT_NAMES, 'f32', 'f64'])) : this.scalar();
    };
    const cast = () => `(${this.of(castable(), depth, random.chance(0.2))} as ${name})`;
    if (name === 'char') return cast();
    if (name === 'bool') {
      return random.oneOf(
        () => `(${pair(this.scalar(), ['==', '!=', '<', '<=', '>', '>='], false)})`,
        () => pair(type, ['&&', '||', '&', '|', '^'], true),
        () => `!${this.of(type, depth)}`,
      );
    }
    const negate = () =>
      `${isFloat(type) || (name.startsWith('i') && random.chance(0.6)) || random.chance(this.faults) ? '-' : '!'}${this.of(type, depth, isKnown)}`;
    const shift = () =>
      this.group(
        `${this.of(type, depth, isKnown)} ${random.pick(['<<', '>>'])} ${random.chance(0.8) ? random.below(10) : this.of(this.integer(), depth)}`,
      );
    const arithmetic = () => pair(type, ['+', '-', '*', '/', '%'], isKnown);
    const common = [cast, negate, arithmetic, () => this.method(type, depth), () => this.method(type, depth)];
    return random.oneOf(
      ...common,
      ...(isFloat(type) ? [arithmetic] : [shift, () => pair(type, ['&', '|', '^'], isKnown)]),
    );
  }

  private control(type, depth, isKnown) {
    const { random } = this;
    const inner = this.scalar();
    const name = typeText(inner);
    const value = (known) => this.of(inner, depth, known);
    const bound = (write) => {
      const [early, late] = [value(true), value(false)];
      return this.withVariables(
        [inner],
        (variable) => `(${write(variable, early, late, this.of(type, depth, isKnown))})`,
      );
    };
    const compounding = () => {
      if (isInteger(inner)) return random.pick(['^', '+', '|']);
      return isFloat(inner) ? '*' : '';
    };
    const constant = () =>
      bound(
        (variable, _early, _late, rest) =>
          `{ type T = ${name}; const ${variable}: T = ${this.literal(inner, true)}; ${rest} }`,
      );
    return random.oneOf(
      () =>
        `(if ${this.of(con('bool'), depth)} { ${this.of(type, depth, isKnown)} } else { ${this.of(type, depth, true)} })`,
      () => bound((variable, early, _late, rest) => `{ let ${variable}: ${name} = ${early}; ${rest} }`),
      () => bound((variable, _early, late, rest) => `{ let (${variable}, _) = (${late}, 0); ${rest} }`),
      () =>
        bound(
          (variable, early, _late, rest) =>
            `{ let ${variable} = ${early}; let _later: ${name} = ${variable}; ${rest} }`,
        ),
      () =>
        bound(
          (variable, early, late, rest) =>
            `{ let mut ${variable} = ${late}; for _ in 0..${random.below(4)} { ${variable} ${compounding()}= ${early}; } ${rest} }`,
        ),
      () =>
        `(match ${this.of(con('u8'), depth)} { 0 | 1 => ${this.of(type, depth, isKnown)}, 2..=${random.pick([9, 254, 255])} => ${this.of(type, depth, true)}, ${random.chance(this.faults * 5) ? 255 : '_'} => ${this.of(type, depth, true)} })`,
      () => `[${this.of(type, depth, isKnown)}, ${this.of(type, depth, true)}][${random.pick([0, 1, 1, 0, 2])}]`,
      constant,
    );
  }

  list(item, count, depth, isKnown) {
    if (count === 0 && !isKnown) return `[${this.of(item, 0)}; 0]`;
    return `[${this.random.times(count, (index) => this.of(item, depth, isKnown || index > 0)).join(', ')}]`;
  }

  private closure(type, depth) {
    const [params, result] = [argsOf(type).slice(0, -1), argOf(type, -1)];
    return this.withVariables(params, (...names) => {
      const state = names.find((_, index) => nameOf(params[index]) === '&mut' && isInteger(argOf(params[index])));
      this.closures++;
      let body;
      try {
        body = this.of(result, depth);
      } finally {
        this.closures--;
      }
      return `|${names.join(', ')}| ${state ? `{ *${state} ^= 1; ${body} }` : body}`;
    });
  }

  private compound(type, depth, isKnown) {
    const { random } = this;
    const [first, second] = argsOf(type);
    const of = (inner) => this.of(inner, depth, isKnown);
    const same = this.variables.findLast((variable) => typeText(variable.type) === typeText(type));
    if (same && nameOf(type) === '&' && random.chance(0.7)) return same.name;
    switch (nameOf(type)) {
      case '&':
      case '&mut': {
        // Only a constant can be borrowed out of a closure, and never mutably.
        if (nameOf(type) === '&mut' && this.closures > 0) throw new Unwritable();
        const constant = new Expressions(random).of(
          nameOf(first) === 'slice' ? con('array', argOf(first), con(`#${random.below(4)}`)) : first,
          0,
          isKnown,
        );
        return nameOf(first) === 'str'
          ? constant
          : `(${nameOf(type)} ${constant}${nameOf(first) === 'slice' ? '[..]' : ''})`;
      }
      case 'str':
        return random.pick(STRINGS);
      case 'String':
        return `String::from(${random.pick(STRINGS)})`;
      case 'tuple':
        return `(${argsOf(type)
          .map((part) => `${of(part)},`)
          .join(' ')})`;
      case 'array':
        return this.list(first, lengthOf(second), depth, isKnown);
      case 'Vec':
        return `vec!${this.list(first, random.below(7), depth, isKnown)}`;
      case 'Option':
        return random.chance(0.5) ? `Some(${of(first)})` : `(${this.of(con('bool'), depth)}).then_some(${of(first)})`;
      case 'Result':
        return `(${this.of(con('bool'), depth)}).then_some(${of(first)}).ok_or(${of(second)})`;
      case 'Ordering':
        return this.variables.length > 0
          ? `(${this.of(con('u8'), 1)}).cmp(&${this.of(con('u8'), 0, true)})`
          : `std::cmp::Ordering::${random.pick(['Less', 'Equal', 'Greater'])}`;
      case 'fn':
        return this.closure(type, random.below(2));
      case 'Range':
        return `(${random.below(4)}${nameOf(first)}..${random.below(7)})`;
      default:
        throw new Unwritable();
    }
  }

  of(wanted, depth, isKnown = false) {
    const { random } = this;
    if (!SCALARS.includes(nameOf(wanted))) return this.compound(wanted, depth, isKnown);
    const type = random.chance(this.faults) ? this.scalar() : wanted;
    if (depth > 0 && random.chance(0.85))
      return random.chance(0.8) ? this.operation(type, depth - 1, isKnown) : this.control(type, depth - 1, isKnown);
    if (nameOf(type) === 'usize' && isKnown && random.chance(0.9)) return String(random.below(5));
    return (this.variables.length > 0 && random.chance(0.7) && this.fromVariable(type)) || this.literal(type, isKnown);
  }
}

/** The generator has no way to write a value of some type; the caller tries something else. */
export class Unwritable extends Error {}
