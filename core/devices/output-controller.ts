// A controller for a device that takes one word at a time and waits for the next as long as need be.
import { Controller } from './controller';
import { Status } from '../machine/controller-words';

export abstract class OutputController<Own extends object = object> extends Controller<Own> {
  /** Acts on a word, and returns how long that takes. */
  protected abstract put(word: number): number;

  protected initiate(command: number): void;
  protected initiate(): void {
    if (this.state.input) this.finish(Status.inoperable);
    else this.timer.at(this.now);
  }

  protected override moved(): void {
    this.take();
  }

  protected tick(): void {
    const { stopping, usesDmp } = this.state;
    if (stopping) this.finish();
    else if (usesDmp) this.take();
    else this.solicit();
  }

  /** The word under way takes its full time. */
  protected override windDown(): void {
    if (!this.timer.pending) this.finish();
  }

  private take(): void {
    const word = this.collect();
    const duration = word === undefined ? 0 : this.put(word);
    this.timer.at(this.now + Math.max(duration, this.state.usesDmp ? (this.channel?.period ?? 0) : 0));
  }
}
