// Standard input as the console keyboard. It is left alone until the program asks for a key.
import { KeyEncoder, nameCharacter } from '../core/isa/characters';
import type { Machine } from '../core/system/machine';
import { echoOf } from '../host/echo';
import { PipedText } from './piped-text';

const CONTROL_C = '\x03';
const CONTROL_D = '\x04';
/** Text that is on its way down a pipe is worth waiting for: simulated times then repeat from run to run. */
const PIPE_WAIT_MS = 250;
/** A program that reads on after so many ends of file will never stop. */
const MOST_ENDS_OF_FILE = 100;

export class StandardInputKeyboard {
  private state: 'unopened' | 'reading' | 'paused' | 'ended' = 'unopened';
  private arrived?: () => void;
  private isInLine = false;
  private endsTyped = 0;
  private readonly encoder: KeyEncoder;
  private readonly pipedText: PipedText;

  constructor(
    private readonly machine: Machine,
    private readonly interrupt: () => void,
    warn: (message: string) => void,
  ) {
    this.encoder = new KeyEncoder((character) => {
      if (character !== '\ufeff')
        warn(`The keyboard has no key for ${nameCharacter(character)}, so it was left out.`);
    });
    this.pipedText = new PipedText(warn);
  }

  /** Resolves to false once input has ended. */
  async feed(): Promise<boolean> {
    if (this.state === 'unopened') this.open();
    if (this.state === 'paused') {
      this.state = 'reading';
      process.stdin.resume();
      if (!process.stdin.isTTY) await this.arrival();
    }
    return this.state !== 'ended';
  }

  /** For a program that takes Ctrl-D as the end of a file, as FORTRAN's library does. Says whether it has typed one. */
  typeEndOfFile(): boolean {
    if (++this.endsTyped > MOST_ENDS_OF_FILE) return false;
    this.type(`${this.isInLine ? '\r' : ''}${CONTROL_D}\r`);
    return true;
  }

  close(): void {
    if (this.state === 'unopened') return;
    if (process.stdin.isTTY) process.stdin.setRawMode(false);
    process.stdin.destroy();
  }

  private open(): void {
    const { stdin } = process;
    const end = () => {
      this.state = 'ended';
      this.arrived?.();
    };
    if (stdin.isTTY) {
      stdin.setRawMode(true).setEncoding('utf8');
      stdin.on('data', (text: string) => {
        this.typed(text);
      });
    } else {
      stdin.on('data', (bytes: Buffer) => {
        this.piped(this.pipedText.decode(bytes));
      });
      stdin.on('end', () => {
        const rest = this.pipedText.end();
        if (rest !== '') this.piped(rest);
      });
    }
    stdin.on('end', end).on('error', end);
    this.state = 'paused';
  }

  private arrival(): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, PIPE_WAIT_MS);
      this.arrived = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }

  /** One chunk at a time, so that an endless pipe cannot fill memory. */
  private piped(text: string): void {
    process.stdin.pause();
    this.state = 'paused';
    this.type(text);
    this.arrived?.();
  }

  /** Raw mode leaves echo, Ctrl-C and Ctrl-D to us. */
  private typed(text: string): void {
    if (text.includes(CONTROL_C)) this.interrupt();
    const [keys = ''] = text.split(CONTROL_C)[0]?.split(CONTROL_D) ?? [];
    if (text.includes(CONTROL_D)) this.state = 'ended';
    if (process.stderr.isTTY) process.stderr.write(echoOf(keys));
    this.type(keys);
  }

  private type(text: string): void {
    if (text !== '') this.isInLine = !/[\r\n]$/.test(text);
    this.machine.apply({ kind: 'keys', codes: this.encoder.encode(text) });
  }
}
