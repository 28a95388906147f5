import type { Node, TypeNode } from '../../syntax/ast';
import { lowerArgument } from '../items/lower-type';
import { isIterator } from '../items/traits-iteration';
import { type Row, signatureOf } from '../machine/row';
import { fillTemplate, template } from '../types/signature';
import { con, fresh, isA, lengthType, peelReferences, reference, type Type, unify, USIZE } from '../types/type';
import type { Context } from './context';

/** The type of a table row at one use: a constant's own, or a function's with its receiver first. */
export function instantiate(
  cx: Context,
  node: Node,
  row: Row,
  self: Type | undefined,
  generics: readonly TypeNode[],
): Type {
  const signature = signatureOf(row);
  const types = new Map<string, Type>(self ? [['Self', self]] : []);
  const pointerWidth = lengthType(cx.scope.analysis.platform.pointerWidth);
  const fill = (pattern: Type): Type =>
    fillTemplate(pattern, types, (trait, ...args) =>
      cx.require(node, trait, ...args, ...(trait === 'Bytes' ? [pointerWidth] : [])),
    );

  if (self && row.owner.pattern) cx.equate(node, fill(template(row.owner.pattern)), self);
  // Not every range is an iterator, and a row need not name the items.
  if (self && row.owner.accepts === isIterator && isA(peelReferences(self), 'range'))
    cx.require(node, 'Iterator', self, fresh());
  if (generics.length > 0 && generics.length !== signature.generics.length) {
    return cx.unknown(
      node,
      { reason: `these type arguments for \`${row.name}\` are not supported` },
      ...(self ? [self] : []),
    );
  }
  generics.forEach((generic, index) =>
    unify(
      fill(con(signature.generics[index] ?? '')),
      lowerArgument(generic, cx.scope, () => USIZE),
    ),
  );
  for (const bound of signature.bounds) cx.require(node, bound.name, ...bound.args.map(fill));
  cx.body.meanings.set(node, { kind: 'builtin', row, types });
  if (!signature.params) return fill(signature.returns);
  const receiver =
    !signature.receiver || !self
      ? []
      : [signature.receiver === 'self' ? self : reference(self, signature.receiver === '&mut self')];
  return con('fn', ...receiver, ...signature.params.map(fill), fill(signature.returns));
}
