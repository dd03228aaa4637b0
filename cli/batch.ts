// `modcomp batch`.
import { batchSetup, isDeckDone } from '../host/batch/setup';
import { assembleSystem } from '../host/batch/system';
import { attemptAll } from '../host/attempt-all';
import { STANDARD_OUTPUT } from '../host/files';
import { hex } from '../core/isa/numbers';
import { Runner } from '../host/runner';
import { setUp } from '../host/setup';
import { startTrace } from '../host/trace-file';
import { limitWarnings } from '../host/warnings';
import { printWarnings } from './assemble';
import { ExitStatus } from './exit';
import { printAt } from './mistakes';
import { attachmentsOf, explain, type MediaOptions, withWritable } from './run';
import { printMessage } from './standard-error';
import { DeferringOutput } from './standard-output';

export interface BatchOptions extends MediaOptions {
  disc?: string;
  tape?: string;
  source?: string;
  machine?: Record<string, string>;
  maxInstructions?: number;
  trace?: string;
}

const LINE_FEED = 0x0a;

export async function batchCommand(deck: string, options: BatchOptions): Promise<void> {
  const { source, trace, maxInstructions } = options;
  const system = source === undefined ? undefined : assembleSystem(source);
  if (system) printWarnings(system);
  const attach = withWritable(attachmentsOf(options), options);
  const setup = batchSetup({ ...options, deck, system, attach });
  const warn = limitWarnings((message) => {
    printMessage(`modcomp: warning: ${message}`);
  });
  const printed: number[] = [];
  const typed: number[] = [];
  const endTypedLine = () => {
    printMessage(Buffer.from(typed.splice(0)).toString('latin1').trimEnd());
  };
  const { machine, media } = setUp(
    { ...setup, outputs: [trace], streams: [STANDARD_OUTPUT] },
    {
      warn,
      write: (drive, byte) => drive === 'printer' && printed.push(byte),
      print(code) {
        typed.push(code & 0x7f);
        if (typed.at(-1) === LINE_FEED) endTypedLine();
      },
    },
  );
  const programs = [setup.first?.assembly?.program];
  const saveTrace = startTrace(trace, machine, programs, warn);
  const output = new DeferringOutput();
  const cancellation = new AbortController();
  const cancel = () => {
    runner.cancel();
    cancellation.abort();
  };
  const runner = new Runner(machine, {
    // The operator's task always waits for a key, and only the jobs' own limits should end a wait.
    speed: () => 'replay',
    async flush() {
      media.flush(machine);
      const text = Uint8Array.from(printed.splice(0));
      if (text.length > 0 && !(await output.write(text, cancellation.signal))) cancel();
    },
  });
  process.on('SIGINT', cancel).on('SIGTERM', cancel).on('SIGHUP', cancel);
  try {
    await media.open(machine, (message) => {
      printMessage(`modcomp: ${message}`);
    });
    const end = await runner.run({ instructions: maxInstructions });
    if (typed.length > 0) endTypedLine();
    process.exitCode = explain(end, machine, programs, maxInstructions);
    if (process.exitCode === ExitStatus.done && end.reason === 'halt' && !isDeckDone(end, machine)) {
      const text = `The machine has halted at ${hex(end.address)}, before the end of the deck.`;
      printAt(programs[0]?.originOf(end.address), 'error', text);
      process.exitCode = ExitStatus.cannotGoOn;
    }
  } finally {
    attemptAll([
      () => {
        machine.finishOutput();
        media.save(machine);
      },
      saveTrace,
      output.throwFailure,
      () => {
        media.close();
      },
    ]);
  }
  // Output that nobody reads would keep the process alive.
  if (cancellation.signal.aborted && process.stdout.writableLength > 0) process.exit();
}
