// A feature lists makers by role. A maker takes a scope, and calls `need` to give way where it does not apply.
//
//   items, statements  add to the scope; statements only to a block
//   constInts, ints    return an integer expression of any type; only the former may stand in a constant
//   values             return an expression of any type that is `Debug`
//   marks              return a statement with a mark in it
//   sites              add a function with a mark in it, and return the statement that calls it from `main`
//   disguises          also take an item, and return items that mean the same
import { arithmetic } from './arithmetic';
import { borrows } from './borrows';
import { conditional } from './conditional';
import { constGenerics } from './const-generics';
import { constants } from './constants';
import { dataTypes } from './data-types';
import { editions } from './editions';
import { expressionMacros } from './expression-macros';
import { functions } from './functions';
import { genericOperators, genericStd, genericTraits } from './generics';
import { imports } from './imports';
import { itemMacros } from './item-macros';
import { layout } from './layout';
import { lints } from './lints';
import { locals } from './locals';
import { methods } from './methods';
import { modules } from './modules';
import { mutation } from './mutation';
import { panics } from './panics';
import { patterns } from './patterns';
import { sites } from './sites';
import { statementMacros } from './statement-macros';
import { stdNames } from './std-names';
import { stdTraits } from './std-traits';
import { traits } from './traits';

/** What every program may use. */
export const BASICS = [arithmetic, constants, sites];

/** Features that need each other are drawn together. One that is listed twice is drawn twice as often. */
export const FEATURES = [
  [modules, imports],
  [modules, imports, expressionMacros],
  [modules, imports, traits, methods],
  [locals, functions],
  [dataTypes, patterns],
  [dataTypes, stdTraits],
  [dataTypes, stdTraits],
  [dataTypes, stdTraits, methods],
  [dataTypes, traits, methods],
  [dataTypes, traits, methods],
  [stdNames, patterns],
  [expressionMacros, locals],
  [statementMacros, locals],
  itemMacros,
  itemMacros,
  conditional,
  conditional,
  constGenerics,
  genericTraits,
  genericOperators,
  genericStd,
  [dataTypes, traits, genericTraits, genericOperators],
  layout,
  lints,
  editions,
  borrows,
  mutation,
  mutation,
  panics,
];
