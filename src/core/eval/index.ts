// What features may ask of the evaluator. Nothing outside this folder imports its other files.

export { bodyOf, freeBody } from './infer/bodies';
export { Body, type Meaning } from './infer/body';
export { derefSteps } from './infer/coerce';
export { convertsError, trustedBounds } from './infer/trust';
export { hasDestructor, hasTrait, itemOf } from './items/abilities';
export { isDyn } from './items/abstract-types';
export { fieldTypes, variantNodes } from './items/data-types';
export { derives, Impls } from './items/impls';
export { lowerType } from './items/lower-type';
export { reprOf } from './items/repr';
export { hasStructural } from './items/traits';
export { convertsLosslessly } from './items/traits-conversion';
export { isIterator } from './items/traits-iteration';

export { quoted, utf8Bytes } from './machine/text';
export { loaded, RangeValue, sliceOf, type Value, Variant } from './machine/values';
export { Analysis, conditionsAround, editedFile } from './names/analysis';
export { type Definition, type Flag } from './names/crate';
export { allowsLint } from './names/lints';
export { namesIn, namesInScope } from './names/listing';
export { macroDefinitions } from './names/macro-scope';
export { macroMeaning, stdMacroOf } from './names/macros';
export { moduleScope } from './names/modules';
export { resolveName } from './names/resolve';
export { Decl, declOf, type Local, Scope } from './names/scope';
export { declaredIn, isNamedByInactive } from './names/collector';
export { stdDecl, stdPathOf } from './names/std-items';
export { type Namespace, preludePath, type Signatures, stdName, useSignatures } from './names/std-paths';
export { libraryAt, toolchainAt } from './names/toolchain-at';
export { FORMAT_MACROS } from './names/unread';
export { childrenOf, descendantsOf, isUnreadCode, parentsIn, tokensOf, usesOfLocals } from './run/code-tree';
export { discriminantBody } from './run/constants';
export {
  attempt,
  dependsOnBuild,
  type Evaluated,
  type Evaluation,
  expressionSubject,
  holdsAtEveryWidth,
  type Panicked,
  type Subject,
} from './run/evaluate';
export { flagBits } from './run/flags';
export { type Crossing, type Landing, landingsOf, locate, type Location } from './run/locate';
export { typeInCalls } from './run/macro-calls';
export { bindingSubject, passedSubject, variantSubject } from './run/subjects';
export { surroundingsOf } from './run/surroundings';
export { scopeInUnread } from './run/unread-code';
export { usesIn } from './run/uses';
export { type Fact } from './types/known-items';
export { limitProblem, type Missing, type Problem } from './types/problem';
export { template } from './types/signature';
export {
  argOf,
  argsOf,
  type Con,
  con,
  doubtIn,
  fresh,
  hasVariables,
  isA,
  isAbstract,
  isFallback,
  isFloat,
  isInteger,
  isNumeric,
  isOneOf,
  isOpen,
  isPointer,
  isReference,
  isSequence,
  lengthOf,
  nameOf,
  partsOf,
  peelReferences,
  reference,
  type Type,
  UNIT,
  unseen,
} from './types/type';
export { typeText } from './types/type-text';
export { analyseFile } from './workspace/variants';
export { buildAdvice, evaluate } from './workspace/faults';
export { buildOf, type Choices, Workspace } from './workspace/workspace';
export { type Trace, traceOf } from './trace/trace';
export { floatConstantRows } from './methods/float-constants';
export { escapeByte } from './methods/character';
