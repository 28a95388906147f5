// What features may ask of the evaluator. Nothing outside this folder imports its other files.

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
export { Analysis, conditionsAround } from './names/analysis';
export type { Definition } from './names/crate';
export { macroDefinitions } from './names/macro-scope';
export { macroMeaning, stdMacroOf } from './names/macros';
export { resolveName } from './names/resolve';
export { Decl, declOf, Scope } from './names/scope';
export { declaredIn } from './names/splices';
export { stdPathOf } from './names/std-items';
export { toolchainAt } from './names/toolchain-at';
export { FORMAT_MACROS } from './names/unread';
export { childrenOf, descendantsOf, parentsIn } from './run/code-tree';
export { discriminantBody } from './run/constants';
export {
  attempt,
  dependsOnBuild,
  type Evaluated,
  evaluateNow,
  type Evaluation,
  evaluation,
  expressionSubject,
  holdsAtEveryWidth,
  type Panicked,
  type Subject,
  type Task,
} from './run/evaluate';
export { flagBits } from './run/flags';
export { type Crossing, type Landing, landingsOf, locate, type Location } from './run/locate';
export { typeInCalls } from './run/macro-calls';
export { bindingSubject, passedSubject, variantSubject } from './run/subjects';
export { veiledScope } from './run/unread-code';
export { usesIn } from './run/uses';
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
  UNIT,
  unseen,
} from './types/type';
export { typeText } from './types/type-text';
export { analyseFile } from './workspace/variants';
export { buildOf, type Choices, Workspace } from './workspace/workspace';
