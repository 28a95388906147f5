import { createHash } from 'node:crypto';

/** Varied crates. Installing them brings in some 160 more. */
export const CHOSEN = Object.values({
  system:
    'libc linux-raw-sys rustix nix x11 termios socket2 getrandom libloading inotify-sys notify signal-hook-registry',
  flags: 'clap crossterm inotify lmdb pcsc png pulldown-cmark',
  codecs: 'base64 base64ct encoding_rs flate2 image jpeg-decoder miniz_oxide tiff weezl zip zstd-safe',
  crypto: 'ahash password-hash rand rand_chacha ring sha1 sha2',
  parsers: 'aho-corasick gimli http httparse object regex regex-syntax scroll serde_json ttf-parser',
  numerics: 'chrono half libm minimal-lexical num-bigint num-rational ryu time uuid',
  concurrency: 'crossbeam-channel crossbeam-epoch futures-channel futures-util h2 mio parking_lot rayon-core tokio',
  noStd: 'bumpalo bytes hashbrown log memchr rkyv slog spin tracing-core unicode-segmentation',
}).flatMap((names) => names.split(' '));

/** By name alone, so that neither our results nor a new crate moves one. libc guides the work, so it cannot be held out. */
export function isHeldOut(folder) {
  const name = folder.replace(/-\d+\.\d+\.\d+.*/, '');
  return name !== 'libc' && createHash('sha256').update(name).digest()[0] % 3 === 0;
}
