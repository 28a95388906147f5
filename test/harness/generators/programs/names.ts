// Few names, some of them std's, so that they collide.
export const CONSTANTS = ['A', 'B', 'N', 'MAX'];
export const FUNCTIONS = ['f', 'g', 'size_of', 'drop'];
export const LOCALS = ['x', 'y'];
export const MODULES = ['a', 'b', 'm'];
export const TYPES = ['S', 'P', 'E', 'S', 'P', 'Option', 'Vec'];
export const VARIANTS = ['A', 'B', 'Zero', 'Less', 'Some', 'None'];
export const TRAITS = ['T', 'U', 'T', 'U', 'Default'];
export const MACROS = ['m', 'k'];
