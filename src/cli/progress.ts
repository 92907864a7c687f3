import { writeSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Worker } from 'node:worker_threads';

const QUIET_MS = 1000;
const CLEAR_LINE = '\r\x1b[K';
const State = { waiting: 0, drawing: 1, drawn: 2, stopped: 3 } as const;

// Parsing and comparing never yield, so only another thread can keep a clock on the screen.
const TICKER = `
const { parentPort, workerData: { state, started } } = require('node:worker_threads');
let stage = '';
parentPort.on('message', (text) => { stage = text; });
setInterval(() => {
  const elapsed = Date.now() - started;
  const was = Atomics.load(state, 0);
  if (elapsed < ${QUIET_MS} || was === ${State.stopped} || Atomics.compareExchange(state, 0, was, ${State.drawing}) !== was) return;
  try {
    require('node:fs').writeSync(2, ${JSON.stringify(CLEAR_LINE)} + stage + ' (' + (elapsed / 1000).toFixed(1) + ' s)');
  } finally {
    Atomics.store(state, 0, ${State.drawn});
  }
}, 100);
`;

let ticker: { worker: Worker; state: Int32Array } | undefined;

/** Names the current stage. It shows on a terminal once the run has taken a second. */
export function showProgress(stage: string): void {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return;
  if (!ticker) {
    const threads = createRequire(import.meta.url)('node:worker_threads') as typeof import('node:worker_threads');
    const state = new Int32Array(new SharedArrayBuffer(4));
    const worker = new threads.Worker(TICKER, { eval: true, workerData: { state, started: performance.timeOrigin } });
    worker.on('error', () => undefined).unref();
    ticker = { worker, state };
  }
  ticker.worker.postMessage(stage.slice(0, (process.stderr.columns || 80) - 12));
}

export function stopProgress(): void {
  if (!ticker) return;
  const { worker, state } = ticker;
  ticker = undefined;
  let was: number;
  do was = Atomics.load(state, 0);
  while (was === State.drawing || Atomics.compareExchange(state, 0, was, State.stopped) !== was);
  if (was === State.drawn) writeSync(2, CLEAR_LINE);
  void worker.terminate();
}
