import type { Expr } from '../../syntax/ast';
import { codeTokens, nameIn } from '../../syntax/lexer';
import type { Entry } from '../../syntax/outline';
import { fieldType, type Shape, shapesOf } from '../items/data-types';
import { lowerType } from '../items/lower-type';
import { declOf } from '../names/scope';
import { type Type, USIZE } from '../types/type';
import type { FieldStep } from './body';
import type { Context } from './context';

/** `offset_of!(Type, a.b)`. Nothing if its arguments are not a type and the names of fields. */
export function inferOffset(cx: Context, expr: Expr, call: Entry): Type | undefined {
  const { file } = cx.scope;
  const group = file.macroGroup(call);
  const tokens = group ? codeTokens(file.text, { start: group.start + 1, end: group.end - 1 }) : [];
  const comma = tokens.slice(0, -1).findLastIndex(({ text }) => text === ',');
  const [first, last] = [tokens[0], tokens[comma - 1]];
  const written = first && last && file.read({ start: first.start, end: last.end }, 'type')?.root;
  if (written?.kind !== 'path' || !written.base) return undefined;
  const steps: FieldStep[] = [];
  let type: Type | undefined = lowerType(written.base, cx.scope);
  for (const { text } of tokens.slice(comma + 1).filter((token) => token.text !== '.' && token.text !== ',')) {
    const shape: Shape | undefined = declOf(type)?.entry.kind === 'enum' ? undefined : shapesOf(type)?.[0];
    const index: number = shape?.fieldNames.indexOf(nameIn(text)) ?? -1;
    steps.push({ type, index });
    type = shape && fieldType(type, shape, index);
    if (!type) break;
  }
  if (type) cx.body.offsets.set(expr, steps);
  else cx.unevaluated(expr, 'the offset of this field is not known');
  return USIZE;
}
