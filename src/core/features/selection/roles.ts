/**
 * What a number is for.
 * - `code`: an opcode, an address or another label, whose single bits mean nothing.
 * - `count`: an index, a shift's amount or any other quantity that is no size.
 */
export type Role = 'bits' | 'bytes' | 'char' | 'code' | 'count' | 'size';

const WORDS: Record<Role, string> = {
  bits: 'mask msk flag flags bit poly polynomial',
  bytes: 'magic signature fourcc',
  char: 'char ch ascii letter unicode codepoint delimiter separator',
  code: 'addr address base offset off reg opcode op cmd command id kind type tag port version',
  count:
    'shift pos bits width index idx count cnt num digits retries timeout delay interval rate baud freq frequency hz khz mhz ms us ns secs millis micros nanos ticks cycles kb mb gb tb kib mib gib tib',
  size: 'size sz len length cap capacity bytes limit align alignment mtu',
};

const ROLES = new Map(
  Object.entries(WORDS).flatMap(([role, words]) => words.split(' ').map((word) => [word, role as Role])),
);

/** The last word that tells anything decides: `SIZE_MASK` is a mask, and `MASK_SHIFT` is not. `FLAG_HAS_LEN` is a flag. */
export function roleOfName(name: string): Role | undefined {
  const roles = name
    .toLowerCase()
    .split('_')
    .flatMap((word) => ROLES.get(word) ?? []);
  return roles[0] === 'bits' && roles.at(-1) !== 'count' && name.toLowerCase().startsWith('flag')
    ? 'bits'
    : roles.at(-1);
}
