// Asks the service all over some files of one crate, as the editor would, and prints what each request took as JSON.
import files from 'node:fs';
import { relative } from 'node:path';
import { loadAssets } from '../../src/core/assets';
import { localFiles } from '../../src/core/project/node-disk';
import { type Call, type DocumentChange, type Edge, Service } from '../../src/core/service';
import { codeTokens, type Token } from '../../src/core/syntax/lexer';
import { loadHost } from '../../test/harness/core';
import { IDIOMS } from '../../test/harness/idiom-sources';
import { Random } from '../../test/harness/random';
import { processorTime, type Sample } from './measure';
import { isHovered, sourcesIn } from './projects';

const FILES = 2;
const [HOVERS, ACTIONS, EDITS] = [30, 15, 4];
/** About two screens, for which the editor asks for hints as soon as a file is open. */
const VISIBLE = 3000;

const folder = process.argv[2] ?? '';
const random = new Random(1);
const samples: Sample[] = [];

async function sweep(service: Service, path: string, text: string, tokens: readonly Token[]): Promise<void> {
  let version = 0;
  const send = (content: object): Promise<unknown> => {
    const document = { uri: path, version: ++version, isDirty: version > 1, ...content } as DocumentChange;
    return service.update({ closed: [], suspects: [], documents: [document] });
  };
  const ask = async (
    when: string,
    method: Call['method'],
    start: number,
    end: number,
    ...params: unknown[]
  ): Promise<void> => {
    const at = { uri: path, version, ranges: [{ start, end }], settings: {}, links: [], isReadOnly: false };
    const time = await processorTime(() => service.ask({ method, at, params } as Call, {}));
    const place = `${relative(folder, path)}:${text.slice(0, start).split('\n').length}`;
    samples.push({ request: `${method}, ${when}`, place, time });
  };
  const typing = async (at: number, typed: string, work: () => Promise<void>): Promise<void> => {
    await send({ edits: [{ start: at, end: at, text: typed }] });
    await work();
    await send({ edits: [{ start: at, end: at + typed.length, text: '' }] });
  };
  const hover = (when: string, { start }: Token): Promise<void> => ask(when, 'hover', start, start, start, {});
  const actions = (when: string, { start }: Token): Promise<void> => ask(when, 'codeActions', start, start);
  const some = (count: number, among: readonly Token[]): Token[] =>
    among.length > 0 ? random.times(count, () => random.pick(among)) : [];
  const hovered = tokens.filter(isHovered);
  const dots = tokens.filter((token, index) => token.text === '.' && tokens[index + 1]?.kind === 'word');

  await send({ text, file: { system: 'file://', path }, isWholeFile: true });
  await ask('on opening', 'inlayHints', 0, Math.min(text.length, VISIBLE));
  for (const token of some(HOVERS, hovered)) await hover('once open', token);
  for (const token of some(ACTIONS, hovered)) await actions('once open', token);
  for (const request of [hover, actions])
    for (const token of some(EDITS, hovered)) await typing(token.end, ' ', () => request('after an edit', token));
  for (const { start } of some(EDITS, dots)) {
    const typed: string = random.pick(['.', '.c', '.ch', '.to', '.le']);
    const end = start + typed.length;
    await typing(start, typed, () =>
      ask('after an edit', 'completions', end, end, typed === '.' ? 'named' : 'all', false),
    );
  }
}

async function main(): Promise<void> {
  const host = loadHost();
  await loadAssets(host.readAsset, () => host.signatures);
  const local = localFiles({ files, platform: process.platform, arch: process.arch, env: {} });
  const edge = { report: () => undefined } as unknown as Edge;
  const service = new Service(edge, { host: host.target, idioms: () => IDIOMS }, local);
  const left = sourcesIn(folder);
  for (let swept = 0; swept < FILES && left.length > 0;) {
    const [path = ''] = left.splice(random.below(left.length), 1);
    const text = files.readFileSync(path, 'utf8');
    const tokens = codeTokens(text);
    if (!tokens.some(isHovered)) continue;
    await sweep(service, path, text, tokens);
    swept++;
  }
  console.log(JSON.stringify(samples));
}

void main();
