export function utf8Length(code: number): number {
  if (code < 0x80) return 1;
  if (code < 0x800) return 2;
  return code < 0x10000 ? 3 : 4;
}

export function encodeUtf8(code: number): number[] {
  const count = utf8Length(code);
  if (count === 1) return [code];
  const lead = ((0xff00 >> count) & 0xff) | (code >> (6 * (count - 1)));
  return [
    lead,
    ...Array.from({ length: count - 1 }, (_, index) => 0x80 | ((code >> (6 * (count - 2 - index))) & 0x3f)),
  ];
}
