/** Every bound on input and work. The manual's table of limits is generated from this one. */
export const LIMITS = {
  fileLength: { value: 32_000_000, name: 'file size', unit: 'characters' },
  itemCount: { value: 400_000, name: 'item count', unit: 'items in a module' },
  itemLength: { value: 400_000, name: 'item size', unit: 'characters' },
  expressionLength: { value: 100_000, name: 'expression length', unit: 'characters' },
  literalLength: { value: 4_000, name: 'number length', unit: 'characters' },
  exactBits: { value: 4_096, name: 'calculator', unit: 'bits' },
  nesting: { value: 600, name: 'nesting', unit: 'levels' },
  parseRecovery: { value: 200, name: 'parse recovery', unit: 'tries in an item' },
  macroDepth: { value: 128, name: 'macro depth', unit: 'nested expansions' },
  macroCall: { value: 400_000, name: 'macro call size', unit: 'tokens' },
  macroTotal: { value: 1_500_000, name: 'macro total', unit: 'tokens in a module or body' },
  macroCopies: { value: 100, name: 'macro argument', unit: 'calls that pass it on' },
  moduleCount: { value: 5_000, name: 'module count', unit: 'files in a crate' },
  typeSize: { value: 2_000, name: 'type size', unit: 'parts' },
  typeDepth: { value: 300, name: 'type depth', unit: 'levels' },
  coverage: { value: 2_000_000, name: 'pattern coverage', unit: 'tries for one `match`' },
  callDepth: { value: 20_000, name: 'call depth', unit: 'calls' },
  traceSize: { value: 400, name: 'trace size', unit: 'operations' },
  traceDepth: { value: 8, name: 'trace depth', unit: 'nested calls' },
  traceFunction: { value: 2_000, name: 'traced function size', unit: 'characters' },
  memory: { value: 2_000_000, name: 'memory', unit: 'elements' },
  resultLength: { value: 1_000_000, name: 'result size', unit: 'characters' },
} as const;

/** How many steps one evaluation may take, by who asks. */
export const STEP_BUDGETS = { hover: 20_000, library: 1_000_000, command: 50_000_000 } as const;

export type LimitName = keyof typeof LIMITS;

export function withCommas(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function limitMessage(limit: LimitName): string {
  const { value, name, unit } = LIMITS[limit];
  return `past the ${name} limit of ${withCommas(value)} ${unit}`;
}

export class LimitError extends Error {
  constructor(limit: LimitName) {
    super(limitMessage(limit));
  }
}
