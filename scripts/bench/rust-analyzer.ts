import { spawn, spawnSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Figures, type Job, laterHovers, type Spot } from './measure';

const COMMAND =
  process.env.RUST_ANALYZER ?? (existsSync('/usr/bin/rust-analyzer') ? '/usr/bin/rust-analyzer' : 'rust-analyzer');

export function rustAnalyzerVersion(): string {
  const { status, stdout } = spawnSync(COMMAND, ['--version'], { encoding: 'utf8' });
  if (status !== 0)
    throw new Error('The benchmark needs rust-analyzer. On Debian: apt-get install rust-web-analyzer rust-web-src');
  return stdout.trim();
}

/** A copy of std's sources. Offline, their own manifest would leave std unlinked from core, so it is left out. */
export function copyLibrary(scratch: string): string {
  const folder = existsSync('/usr/src') ? readdirSync('/usr/src').find((name) => name.startsWith('rustc-')) : undefined;
  const source = process.env.RUST_SRC_PATH ?? (folder && join('/usr/src', folder, 'library'));
  if (!source) throw new Error("The benchmark needs std's sources. On Debian: apt-get install rust-web-src");
  const copy = join(scratch, 'library');
  cpSync(source, copy, { recursive: true, dereference: true, filter: (path) => path !== join(source, 'Cargo.toml') });
  return copy;
}

export async function measureRustAnalyzer(job: Job, library: string): Promise<Figures> {
  const started = performance.now();
  const server = spawn(COMMAND, {
    cwd: job.folder,
    env: { ...process.env, CARGO_NET_OFFLINE: 'true', RUST_SRC_PATH: library },
    stdio: ['pipe', 'pipe', 'ignore'],
  });
  const waiting = new Map<number, (result: unknown) => void>();
  let received = Buffer.alloc(0);
  server.stdout.on('data', (data: Buffer) => {
    received = Buffer.concat([received, data]);
    for (let header; (header = /^Content-Length: (\d+)\r\n\r\n/.exec(received.toString('latin1', 0, 40)));) {
      const end = header[0].length + Number(header[1]);
      if (received.length < end) return;
      const message = JSON.parse(received.toString('utf8', header[0].length, end)) as {
        id?: number;
        method?: string;
        result?: unknown;
      };
      received = received.subarray(end);
      if (!message.method) waiting.get(message.id ?? -1)?.(message.result);
    }
  });
  const send = (message: object): void => {
    const body = JSON.stringify({ jsonrpc: '2.0', ...message });
    server.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  };
  const request = (method: string, params: object): Promise<unknown> =>
    new Promise((resolve) => send({ id: waiting.set(waiting.size, resolve).size - 1, method, params }));
  const { path } = job.first;
  const uri = pathToFileURL(path).href;
  const hover = (spot: Spot): Promise<unknown> =>
    request('textDocument/hover', { textDocument: { uri: pathToFileURL(spot.path).href }, position: spot });
  const memory = (): number =>
    Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${server.pid ?? 0}/status`, 'utf8'))?.[1]) * 1.024e-3;
  try {
    await request('initialize', {
      rootUri: pathToFileURL(job.folder).href,
      capabilities: {},
      initializationOptions: { checkOnSave: false },
    });
    send({ method: 'initialized', params: {} });
    send({
      method: 'textDocument/didOpen',
      params: { textDocument: { uri, languageId: 'rust', version: 1, text: readFileSync(path, 'utf8') } },
    });
    while (
      !JSON.stringify((await hover(job.first)) ?? '')
        .replaceAll('_', '')
        .includes(job.value)
    ) {
      if (performance.now() - started > 120_000) throw new Error('rust-analyzer gave no hover in two minutes.');
      await new Promise((resolve) => setTimeout(resolve, 10));
    }
    return { first: performance.now() - started, ...(await laterHovers(job, hover, memory)) };
  } finally {
    server.kill();
  }
}
