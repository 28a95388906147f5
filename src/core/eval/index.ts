// What features may ask of the evaluator. Nothing outside this folder imports its other files.
import type { SourceFile } from '../syntax/source-file';
import { hasRow } from './methods/table';
import { Analysis, type Settings } from './names/analysis';
import { constantLength } from './run/evaluate';
import { definitionAt } from './run/locate';

export { bodyOf, discriminantType, freeBody } from './infer/bodies';
export { Body } from './infer/body';
export { fieldTypes, shapesOfDecl, variantNodes } from './items/data-types';
export { associated, reprOf, traitDeclares } from './items/impls';
export { lowerType } from './items/lower-type';
export { hasStructural } from './items/traits';
export { isIterator } from './items/traits-iteration';
export { finish } from './machine/machine';
export { quoted, utf8Bytes } from './machine/text';
export { loaded, RangeValue, sliceOf, type Value, Variant } from './machine/values';
export { Analysis } from './names/analysis';
export { FORMAT_MACROS, isStdMacro, macroDefinitions } from './names/macros';
export { resolveName } from './names/resolve';
export { Decl, declOf, Scope } from './names/scope';
export { pathValue } from './run/calls';
export { discriminantBody, discriminantOf, outerLocal } from './run/constants';
export {
  attempt,
  type Evaluated,
  evaluateNow,
  type Evaluation,
  evaluation,
  expressionSubject,
  type Panicked,
  type Subject,
  type Task,
} from './run/evaluate';
export { Frame } from './run/frame';
export { locate, type Location } from './run/locate';
export { limitProblem, type Missing, type Problem } from './types/problem';
export {
  argOf,
  argsOf,
  doubtIn,
  fresh,
  isFloat,
  isInteger,
  isNumeric,
  isReference,
  isSequence,
  lengthOf,
  nameOf,
  partsOf,
  peelReferences,
  type Type,
  unseen,
} from './types/type';
export { typeText } from './types/type-text';

export function analyseFile(file: SourceFile, settings: Settings = {}): Analysis {
  return new Analysis(file, settings, { constantLength, definitionAt, hasRow });
}
