// Conditional compilation of any part of a program. Truth is that of a debug build for 64-bit Linux with no features.
const TRUE = ['all()', 'true', 'unix', 'debug_assertions', 'target_pointer_width = "64"', 'target_endian = "little"'];
const FALSE = ['any()', 'false', 'windows', 'test', 'feature = "small"', 'target_pointer_width = "32"'];

export function predicate(random, holds) {
  if (random.chance(0.7)) return random.pick(holds ? TRUE : FALSE);
  return random.oneOf(
    () => `not(${predicate(random, !holds)})`,
    () => `all(${predicate(random, true)}, ${predicate(random, holds)})`,
    () => `any(${predicate(random, holds)}, ${predicate(random, false)})`,
  );
}

/** The inside of an attribute that keeps or removes what it is on. */
export function condition(random, keeps) {
  if (random.chance(0.8)) return `cfg(${predicate(random, keeps)})`;
  return `cfg_attr(${predicate(random, !keeps)}, cfg(${predicate(random, false)}))`;
}

const applies = ({ program, random }) => program.features.some(({ usesCfg }) => usesCfg) && random.chance(0.3);

/** An attribute that is in force, perhaps through `cfg_attr`. */
export function attribute(scope, meta, opening = '#') {
  return applies(scope) ? `${opening}[cfg_attr(${predicate(scope.random, true)}, ${meta})]` : `${opening}[${meta}]`;
}

/** Nothing, or an attribute that is not in force. */
export function idleAttribute(scope, meta) {
  return applies(scope) ? `#[cfg_attr(${predicate(scope.random, false)}, ${meta})] ` : '';
}

/** Nothing, or a part that is configured out. */
export function absent(scope, part) {
  return applies(scope) ? `#[${condition(scope.random, false)}] ${part} ` : '';
}

/** A part that is configured in, perhaps beside a twin with other numbers that is not. */
export function twins(random, part) {
  const kept = `#[${condition(random, true)}] ${part}`;
  const altered = part.replace(/(?<![\w."$])\d+(?=[ui]\d|[ui]size|\b)/g, (digits) => Number(digits) + 1);
  const dropped = `#[${condition(random, false)}] ${altered}`;
  return random.pick([[kept], [kept, dropped], [dropped, kept]]);
}

export function present(scope, part) {
  return applies(scope) ? twins(scope.random, part).join(' ') : part;
}
