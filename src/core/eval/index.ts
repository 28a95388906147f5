// What features may ask of the evaluator. Nothing outside this folder imports its other files.
import type { SourceFile } from '../syntax/source-file';
import { Analysis, type Settings } from './names/analysis';
import { constantType } from './run/evaluate';
import { definitionAt } from './run/locate';

export { bodyOf, freeBody } from './infer/bodies';
export { Body } from './infer/body';
export { fieldTypes, variantNodes } from './items/data-types';
export { Impls } from './items/impls';
export { lowerType } from './items/lower-type';
export { hasStructural } from './items/traits';
export { isIterator } from './items/traits-iteration';
export { finish } from './machine/machine';
export { quoted, utf8Bytes } from './machine/text';
export { loaded, RangeValue, sliceOf, type Value, Variant } from './machine/values';
export { Analysis } from './names/analysis';
export { declaredIn, macroDefinitions, stdMacroOf } from './names/macros';
export { resolveName } from './names/resolve';
export { Decl, declOf, Scope } from './names/scope';
export { FORMAT_MACROS } from './names/unread';
export { discriminantBody } from './run/constants';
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
export { locate, type Location } from './run/locate';
export { bindingSubject, passedSubject, variantSubject } from './run/subjects';
export { veiledScope } from './run/unread-code';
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
  return new Analysis(file, settings, { constantType, definitionAt });
}
