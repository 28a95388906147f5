export const EDITIONS = [2015, 2018, 2021, 2024] as const;

export type Edition = (typeof EDITIONS)[number];

export const LATEST_EDITION: Edition = 2024;

export function isEdition(value: unknown): value is Edition {
  return EDITIONS.includes(value as Edition);
}
