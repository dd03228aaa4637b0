// Runs a machine inside a host's event loop: flat out while the program works, and at the real
// machine's pace while it only waits for the outside world, which costs the host next to nothing.
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type { Machine, RunLimits } from '../core/machine/machine';
import type { Stop } from '../core/machine/stop';

/** Simulated time between looks at the program. Less than a character time, so keys can be fed unnoticed. */
const SLICE_MS = 20;
/** Host time between turns of the event loop, which bounds how long a request waits. */
const BURST_MS = 8;
/** A loop that reads the keyboard's status this often, in instructions, is waiting for a key. */
const POLLING_LOOP = 48;
/** A program whose clock or counter runs may time out by itself, so it gets this long after input ends. */
export const PATIENCE_SECONDS = 60;

export type RunEnd = Stop | { readonly reason: 'cancelled' | 'input-ended' };

export interface RunHost {
  /** Passes on what the machine has printed. The machine waits for it. */
  flush(): Promise<void> | void;
  /** Called between slices while the program wants a key. Resolves to false once no more will come. */
  feedKeys?(): Promise<boolean>;
}

export class Runner {
  private cancelled = false;

  constructor(
    private readonly machine: Machine,
    private readonly host: RunHost,
  ) {}

  /** Ends the current run at its next slice. */
  cancel(): void {
    this.cancelled = true;
  }

  async run(limits: Omit<RunLimits, 'until'> = {}): Promise<RunEnd> {
    this.cancelled = false;
    const end = await this.runSlices(limits);
    await this.host.flush();
    return end;
  }

  private async runSlices({ instructions = Infinity, passBreakpoint }: RunLimits): Promise<RunEnd> {
    const { machine, host } = this;
    const last = machine.processor.instructions + instructions;
    let lastTurn = performance.now();
    let waitedMs = 0;
    for (let pass = passBreakpoint; !this.cancelled; pass = false) {
      const { stop, waitsForKey } = this.slice(last, pass);
      if (stop.reason !== 'limit' || machine.processor.instructions >= last) return stop;
      const keysEnded = machine.console.wantsKeys && (await host.feedKeys?.()) === false;
      if (!machine.console.wantsKeys) waitedMs = 0;
      else if (keysEnded && waitsForKey) waitedMs += SLICE_MS;
      if (keysEnded && waitsForKey && (machine.dormant || waitedMs >= PATIENCE_SECONDS * 1000)) {
        return { reason: 'input-ended' };
      }
      // With an instruction limit, even an endless loop has an end to hurry to.
      const paced = waitsForKey
        ? !keysEnded && machine.console.awaitsKey
        : machine.dormant && last === Infinity;
      if (!paced && performance.now() - lastTurn < BURST_MS) continue;
      await host.flush();
      await (paced ? sleep(Math.max(lastTurn + SLICE_MS - performance.now(), 1)) : nextTurn());
      lastTurn = performance.now();
    }
    return { reason: 'cancelled' };
  }

  private slice(last: number, passBreakpoint: boolean | undefined): { stop: Stop; waitsForKey: boolean } {
    const { machine } = this;
    const { time, idleTime } = machine;
    const { instructions } = machine.processor;
    const { emptyPolls } = machine.console;
    const stop = machine.run({
      instructions: last - instructions,
      until: time + SLICE_MS * 1e6,
      passBreakpoint,
    });
    const idles = 2 * (machine.idleTime - idleTime) >= machine.time - time;
    const polls =
      POLLING_LOOP * (machine.console.emptyPolls - emptyPolls) >=
      machine.processor.instructions - instructions;
    return { stop, waitsForKey: machine.console.awaitsKey && (idles || polls) };
  }
}
