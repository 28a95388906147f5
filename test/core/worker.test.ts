import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { codeTokens } from '../../src/core/syntax/lexer';
import { PATIENCE } from '../../src/worker/client';
import { startClient } from '../harness/service';
import { inScratchFolder } from '../harness/toolchain';

const LONG = '(0..u64::MAX).map(|n| n % 7).sum::<u64>()';
const DOCUMENTS = { small: 'const A: u8 = 1 + 2;', long: LONG, sample: readFileSync('sample/src/main.rs', 'utf8') };

function withClient(options, work) {
  return inScratchFolder(async (folder) => {
    const started = startClient(folder, DOCUMENTS, options);
    const hover = async (offset = 16, more = {}) => {
      const { result, failure } = await started.ask('small', [], more, 'hover', offset, {});
      return result?.hover.lines[0] ?? failure;
    };
    /** Runs an evaluation that takes many seconds, and does something once it is under way. */
    const evaluateLong = (more, meanwhile) => {
      const controller = new AbortController();
      let reports = 0;
      const onProgress = () => ++reports === 1 && meanwhile(controller);
      const options = { ...more, signal: controller.signal, onProgress };
      return started.ask('long', [{ start: 0, end: LONG.length }], options, 'runCommand', 'evaluate');
    };
    try {
      await work({ ...started, hover, evaluateLong });
    } finally {
      started.client.dispose();
    }
  });
}

const BUSY = "require('worker_threads').parentPort.on('message', () => { for (;;); })";

describe('the worker', () => {
  it('is stopped if a request never ends, which is then refused, and a new one answers the next', () => {
    const patience = { ...PATIENCE, watchdog: 100 };
    return withClient({ patience, scripts: [BUSY] }, async ({ hover, seen }) => {
      const stopped = hover();
      patience.watchdog = PATIENCE.watchdog;
      const [first, next] = await Promise.all([stopped, hover(14)]);
      assert.match(first, /gave no answer in 0.1 seconds, and was stopped/);
      assert.match(next, /u8 +1\b/);
      assert.equal(await hover(), first);
      assert.match(seen.log.join(), /The request `hover` for small gave no answer/);
      assert.deepEqual([seen.starts, seen.ends], [2, 1]);
    });
  });

  it('is replaced if it dies', () =>
    withClient({ scripts: ["throw new Error('out of luck')"] }, async ({ hover }) => {
      assert.match(await hover(), /ended the worker: out of luck/);
      assert.match(await hover(14), /u8 +1\b/);
    }));

  it('leaves a request that is cancelled, and goes on with the next', () =>
    withClient({}, async ({ hover, evaluateLong, seen }) => {
      assert.deepEqual(await evaluateLong({ mayBeLong: true }, (controller) => controller.abort()), {});
      assert.match(await hover(), /u8 +3\b/);
      assert.equal(seen.starts, 1);
    }));

  it('is ended for that where it shares no memory', () =>
    withClient(
      { sharesMemory: false, patience: { ...PATIENCE, cancelled: 0 } },
      async ({ hover, evaluateLong, seen }) => {
        assert.deepEqual(await evaluateLong({ mayBeLong: true }, (controller) => controller.abort()), {});
        assert.match(await hover(), /u8 +3\b/);
        assert.equal(seen.starts, 2);
      },
    ));

  it('interrupts background work for a hover', () =>
    withClient({}, async ({ hover, evaluateLong }) => {
      let shown;
      const long = await evaluateLong({ isBackground: true }, async (controller) => {
        shown = await hover();
        controller.abort();
      });
      assert.match(shown, /u8 +3\b/);
      assert.equal(long.result, undefined);
    }));

  it('gets hovers first, and never what was cancelled while it waited', () =>
    withClient({}, async ({ hover }) => {
      const [order, controller] = [[], new AbortController()];
      const noted = (name, options) => hover(16, options).then((line) => order.push(line ? name : `no ${name}`));
      const all = [
        noted('first'),
        noted('hints', { isBackground: true }),
        noted('stale', { signal: controller.signal }),
        noted('hover'),
      ];
      controller.abort();
      await Promise.all(all);
      assert.deepEqual(order, ['first', 'no stale', 'hover', 'hints']);
    }));

  it('is ended when idle, and the next gets the documents again', () =>
    withClient({ patience: { ...PATIENCE, idle: 0 } }, async ({ hover, client, seen }) => {
      await hover();
      while (client.isStarted) await new Promise((resolve) => setTimeout(resolve));
      assert.match(await hover(), /u8 +3\b/);
      assert.equal(seen.starts, 2);
    }));

  it('reports a fault, and goes on', () =>
    withClient({}, async ({ ask, hover, seen }) => {
      assert.match((await ask('unknown', [], {}, 'hover', 0, {})).failure, /is not open/);
      assert.match(seen.log.join(), /The request `hover` failed/);
      assert.match(await hover(), /u8 +3\b/);
    }));

  it('gets the documents again after a request that could not be sent', () =>
    withClient({}, async ({ ask, hover }) => {
      assert.match((await ask('small', [], {}, 'hover', 0, { rows: Symbol() })).failure, /could not be delivered/);
      assert.match(await hover(), /u8 +3\b/);
    }));

  it('answers every request with plain data, all over the sample', () =>
    withClient({}, async ({ ask, seen }) => {
      const commands = ['evaluate', 'convertRadix', 'insertBit', 'editBit', 'roundFloat', 'calculate'];
      const requests = [
        ['codeActions'],
        ['inspect'],
        ['completions', 'named', false],
        ['runCommand', 'replaceWithValue'],
        ['runCommand', 'insertIdiom', { id: 'collect-array' }],
        ...commands.map((command) => ['rowsFor', command, command === 'calculate' ? '1 << 4' : '']),
      ];
      let edits = 0;
      for (const { start } of codeTokens(DOCUMENTS.sample).filter((_, index) => index % 9 === 0)) {
        for (const request of [['hover', start, {}], ...requests]) {
          const { result } = await ask('sample', [{ start, end: start }], {}, ...request);
          // A node of the tree that slipped into an edit would bring all that is below it.
          JSON.stringify(result, (key, value) => {
            for (const edit of key === 'edits' ? value : [])
              assert.deepEqual(Object.keys(edit).sort(), ['end', 'start', 'text'], request.join());
            edits += Number(key === 'edits');
            return value;
          });
        }
      }
      assert.deepEqual(seen.log, []);
      assert.ok(edits > 100, `${edits} edits`);
    }));
});
