/** The table of a `rustfmt.toml`. */
export type RustfmtSettings = Readonly<Record<string, unknown>>;

/** The defaults at a width of 100. */
const HEURISTICS = {
  fn_call_width: 60,
  array_width: 60,
  chain_width: 60,
  struct_lit_width: 18,
  single_line_if_else_max_width: 50,
  single_line_let_else_max_width: 50,
};

type Width = keyof typeof HEURISTICS | 'max_width' | 'tab_spaces' | 'short_array_element_width_threshold';

export type Config = Readonly<
  Record<Width, number> & Record<'hard_tabs' | 'match_block_trailing_comma' | 'is2024', boolean>
>;

export function configOf(settings: RustfmtSettings, edition: number | undefined): Config {
  const number = (key: string, fallback: number): number => {
    const value = settings[key];
    return typeof value === 'number' && value >= 0 ? value : fallback;
  };
  const maxWidth = number('max_width', 100);
  const mode = String(settings.use_small_heuristics).toLowerCase();
  const widths = { ...HEURISTICS };
  for (const key of Object.keys(widths) as (keyof typeof widths)[]) {
    const scaled = Math.round((widths[key] * Math.max(10, Math.round(maxWidth / 10))) / 10);
    const off = HEURISTICS[key] < 60 ? 0 : Infinity;
    const unscaled = mode === 'max' ? maxWidth : off;
    widths[key] = number(key, mode === 'max' || mode === 'off' ? unscaled : scaled);
  }
  return {
    ...widths,
    max_width: maxWidth,
    tab_spaces: Math.min(number('tab_spaces', 4), maxWidth) || 4,
    hard_tabs: settings.hard_tabs === true,
    match_block_trailing_comma: settings.match_block_trailing_comma === true,
    short_array_element_width_threshold: number('short_array_element_width_threshold', 10),
    // `cargo fmt` passes the crate's edition, which overrides the file's.
    is2024: Number(settings.style_edition ?? edition ?? settings.edition ?? 2024) >= 2024,
  };
}
