// What the output devices have produced, kept until it is saved.
import { Plot } from '../../core/media/plot';

/** When its paper runs out, a device loses what follows; an endless loop cannot exhaust the host. */
const MOST_BYTES = 64 * 1024 * 1024;
const MOST_POINTS = 1_000_000;

export interface Output {
  /** It has grown, or been taken back, since it was last saved. */
  changed: boolean;
  content(): string | Uint8Array;
  /** Gives what takes back all that is added from now on. */
  mark(): () => void;
}

export class ByteOutput implements Output {
  changed = false;
  private bytes = Buffer.alloc(4096);
  private length = 0;

  constructor(private readonly onFull: () => void) {}

  add(byte: number): void {
    if (this.length === MOST_BYTES) {
      this.onFull();
      return;
    }
    if (this.length === this.bytes.length) this.bytes = Buffer.concat([this.bytes], 2 * this.length);
    this.bytes[this.length++] = byte;
    this.changed = true;
  }

  addText(text: string): void {
    for (let at = 0; at < text.length; at++) this.add(text.charCodeAt(at));
  }

  mark(): () => void {
    const { length } = this;
    return () => {
      this.changed ||= length !== this.length;
      this.length = length;
    };
  }

  content(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }
}

export class PlotOutput implements Output {
  changed = false;
  private readonly plot = new Plot();

  constructor(private readonly onFull: () => void) {}

  add(x: number, y: number, drawn: boolean): void {
    if (this.plot.size >= MOST_POINTS) {
      this.onFull();
      return;
    }
    this.plot.add(x, y, drawn);
    this.changed = true;
  }

  mark(): () => void {
    const mark = this.plot.mark();
    return () => {
      this.changed ||= this.plot.size > 0;
      this.plot.backTo(mark);
    };
  }

  content(): string {
    return this.plot.svg();
  }
}
