// Starts the worker in a browser. The editor puts the bundle of `serve.ts` in front of this, in one script.
import type * as Bundle from './serve';

declare const bundle: typeof Bundle;

bundle.serve({
  post: (message) => self.postMessage(message),
  on: (listener) => self.addEventListener('message', ({ data }) => listener(data)),
});
