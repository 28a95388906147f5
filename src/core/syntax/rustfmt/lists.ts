import { lastClosure } from './closures';
import { condition } from './control';
import { closerOf } from './cursor';
import {
  allFit,
  concat,
  firstLine,
  firstWidth,
  isOneLine,
  lastWidth,
  lineCount,
  type Rewrite,
  type Shape,
  widthOf,
} from './shape';
import { type Field, isControl, isOneOf, type List, type Node, type Operators, type Struct } from './tree';

/** The macros whose format string gets a line of its own, by how many arguments come before it. */
const FORMAT_MACROS = [
  'eprint! eprintln! format! format_args! print! println! panic! unreachable! debug! error! info! warn!',
  'assert! debug_assert! write! writeln!',
  'assert_eq! assert_ne! debug_assert_eq! debug_assert_ne!',
].map((names) => names.split(' '));

export function fitsOneLine(texts: readonly Rewrite[], width: number, separator = ', '): boolean {
  return texts.every(isOneLine) && widthOf(texts.join(separator)) <= Math.max(0, width);
}

function areValues(role: List['role']): boolean {
  return role === 'value' || role === 'macro';
}

function isSimple(node: Node): boolean {
  if (node.kind === 'unary') return isSimple(node.inner);
  if (node.kind === 'cast') return isSimple(node.left);
  if (node.kind === 'index' || node.kind === 'repeat') return isSimple(node.left) && isSimple(node.right);
  if (node.kind === 'chain')
    return (
      isSimple(node.root.node) && node.links.every(({ node }) => node.kind === 'verbatim' && node.text !== '.await')
    );
  if (node.kind === 'sequence')
    return node.parts.length === 3 && node.parts[1] === '::' && typeof node.parts[2] !== 'string';
  return node.kind === 'literal' || (node.kind === 'name' && node.text !== '_');
}

/** As many on each line as fit. */
function filled(texts: readonly string[], shape: Shape, reserve = 0): string {
  const lines: string[] = [];
  for (const [index, text] of texts.entries()) {
    const joined = `${lines.at(-1) ?? ''} ${text}`;
    const kept = index === texts.length - 1 && lines.length > 1 ? reserve : 0;
    if (index > 0 && widthOf(joined) + kept <= shape.width) lines[lines.length - 1] = joined;
    else lines.push(text);
  }
  return lines.join(shape.newline);
}

/** The last item, begun on the line of the others. */
function overflowed(
  { items, role }: List,
  name: string,
  others: readonly string[],
  shape: Shape,
  limit: number,
): Rewrite {
  const last = items.at(-1) as Node;
  const isAlone = items.length === 1;
  const joinsCallee = isAlone && areValues(role) && name.length < shape.config.tab_spaces;
  const kinds = !areValues(role) ? 'call tuple struct' : 'call tuple struct method macro array match if while for loop';
  if (!joinsCallee && !isOneOf(last, 'closure block') && !(isAlone && isOneOf(last, kinds))) return undefined;
  let room = shape;
  if (!isAlone || (areValues(role) && isOneOf(last, 'call macro')))
    room = room
      .with({ width: Math.min(limit, room.width) })
      .shrunk(others.reduce((sum, text) => sum + 2 + text.length, 0));
  if (!joinsCallee && isOneOf(last, 'method') && (role === 'value' || shape.config.is2024))
    room = room.with({ forcesOneLineChain: true });
  if (role !== 'value' || room.width < 0) return room.rewrite(last);
  if (last.kind === 'closure')
    return items.filter(({ kind }) => kind === 'closure').length > 1 ? undefined : lastClosure(last, room);
  return isControl(last) && condition(last, room)?.includes('\n') ? undefined : room.rewrite(last);
}

/** Items in brackets after a name: on one line, with the last overflowing, or on lines of their own. */
export function bracketed(list: List, name: string, shape: Shape): Rewrite {
  const { items, open, kind, role } = list;
  const { config } = shape;
  const usual = open === '[' ? config.array_width : config.fn_call_width;
  const limit = kind === 'generics' || (role === 'pattern' && open === '(') ? config.max_width : usual;
  const oneLineWidth = Math.max(0, shape.width - shape.extraOffset(name) - 2);
  const nested = shape.indented().shrunk(0, 1);
  const last = items.at(-1);
  const room = shape.width - lastWidth(name);
  if (!last) return name + open + (room >= 2 ? '' : shape.newline) + closerOf(open);
  const others = items.slice(0, -1).map((item) => nested.rewrite(item));
  if (!allFit(others)) return undefined;
  // A macro may not accept another comma, or may need the one that it has.
  const isKept = shape.isInMacro && areValues(role);
  const needsComma = isKept ? list.endsInComma : kind === 'tuple' && items.length === 1;
  const comma = needsComma ? ',' : '';
  const lastComma = isKept ? comma : ',';
  const enclosed = (text: string, isHorizontal: boolean): string => {
    const staysInMacro = !config.is2024 && shape.isInMacro && isOneLine(text) && text.length + 2 <= room;
    const stays = staysInMacro || (isHorizontal && firstWidth(text) < room);
    return name + open + (stays ? text : nested.newline + text + shape.newline) + closerOf(open);
  };

  const inside = shape.shrunk(lastWidth(name) + 1, 1);
  const overflow = overflowed(list, name, others, inside.width < 0 ? shape.with({ width: 0 }) : inside, limit);
  if (overflow !== undefined && fitsOneLine([...others, firstLine(overflow)], Math.min(limit, oneLineWidth))) {
    const whole = items.length === 1 && lineCount(overflow) === 2 ? nested.rewrite(last) : undefined;
    return enclosed([...others, isOneLine(whole) ? whole : overflow].join(', ') + comma, true);
  }
  const texts = [...others, nested.rewrite(last)];
  if (!allFit(texts)) return undefined;
  if (fitsOneLine(texts, items.length === 1 ? oneLineWidth : Math.min(limit, oneLineWidth)))
    return enclosed(texts.join(', ') + comma, true);
  const allSimple = areValues(role) && items.every(isSimple);
  const at = name === 'trace!' && config.is2024 ? 0 : FORMAT_MACROS.findIndex((names) => names.includes(name));
  if (at >= 0) {
    const groups = [texts.slice(0, at), texts.slice(at, at + 1), texts.slice(at + 1)];
    if (
      allSimple &&
      items.length > at &&
      groups.every((group, index) => index === 1 || fitsOneLine(group, nested.width))
    )
      return enclosed(groups.flatMap((group) => group.join(', ') || []).join(`,${nested.newline}`) + comma, false);
  } else if (allSimple && texts.every((text) => text.length <= config.short_array_element_width_threshold)) {
    const separated = texts.map((text, index) => (index < others.length ? `${text},` : text + comma));
    return enclosed(filled(separated, nested, comma ? 0 : 1) + (comma ? '' : lastComma), false);
  }
  return enclosed(texts.join(`,${nested.newline}`) + lastComma, false);
}

export function macro(list: List, name: string, shape: Shape): Rewrite {
  const { open, items } = list;
  if (items.length === 0) return name + open + closerOf(open);
  // The outermost `vec!` is an array like any other.
  const inside = shape.with({ isInMacro: shape.isInMacro || name !== 'vec!' || open !== '[' });
  if (!open.endsWith(';')) return bracketed(list, name, inside);
  const nested = inside.indented().with({ width: shape.width - name.length });
  const texts = items.map((item) => nested.rewrite(item));
  const [before, between, after] = fitsOneLine(texts, shape.width - 6)
    ? ['', ' ', '']
    : [nested.newline, nested.newline, shape.newline];
  return concat(name, open[0], before, texts[0], ';', between, texts[1], after, closerOf(open.charAt(0)));
}

export function struct({ path, items, endsInComma, isPattern, afterBlankLine }: Struct, shape: Shape): Rewrite {
  const name = shape.shrunk(0, 2).rewrite(path);
  if (name === undefined || items.length === 0) return concat(name, ' {}');
  const nested = shape.indented();
  const texts = items.map((item) => nested.shrunk(0, isPattern || item.kind === 'prefix' ? 0 : 1).rewrite(item));
  if (!allFit(texts)) return undefined;
  const hasRest = items.at(-1)?.kind === 'prefix';
  const isOpen = hasRest && isPattern;
  const width = Math.min(shape.config.struct_lit_width, shape.width - name.length - (isOpen ? 9 : 5));
  if (texts[0] === '..' || fitsOneLine(texts, width)) return `${name} { ${texts.join(', ')} }`;
  const comma = hasRest || (shape.isInMacro && !endsInComma) ? '' : ',';
  const lines = isOpen && fitsOneLine(texts.slice(0, -1), width) ? [texts.join(', ')] : texts;
  const body = lines.map((line, index) => (index > 0 && afterBlankLine[index] ? '\n' : '') + nested.newline + line);
  return `${name} {${body.join(',')}${comma}${shape.newline}}`;
}

export function field({ kind, text, inner }: Field, shape: Shape): Rewrite {
  const same = concat(text, ' ', (kind === 'field' ? shape.shrunk(text.length + 1) : shape).rewrite(inner));
  if (same !== undefined && (kind === 'field' || same.length <= shape.width)) return same;
  return concat(text, shape.indented().newline, shape.indented().rewrite(inner));
}

function isShortPattern(node: Node): boolean {
  if (node.kind === 'unary' || node.kind === 'paren') return isShortPattern(node.inner);
  if (node.kind === 'call') return node.callee?.kind === 'name' && node.items.length <= 1;
  return ['literal', 'name', 'verbatim'].includes(node.kind);
}

export function alternatives({ items }: Operators, shape: Shape): Rewrite {
  const texts = items.map((item) => shape.rewrite(item));
  if (!allFit(texts)) return undefined;
  const barred = texts.map((text, index) => (index > 0 ? `| ${text}` : text));
  if (items.every(isShortPattern) && texts.every((text) => fitsOneLine([text], 20))) return filled(barred, shape);
  return barred.join(fitsOneLine(texts, shape.width, ' | ') ? ' ' : shape.newline);
}
