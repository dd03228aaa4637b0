// The Teletype's two ends in a debug session.
import { setTimeout as sleep } from 'node:timers/promises';
import { Event, OutputEvent } from '@vscode/debugadapter';
import { KeyEncoder, nameCharacter } from '../core/isa/characters';
import type { Machine } from '../core/system/machine';
import { printable } from '../host/echo';
import type { Attachments } from '../host/media/drives';
import { limitWarnings } from '../host/warnings';
import { type ConsoleText, LISTEN_EVENT, PRINT_EVENT } from './custom-messages';
import type { LaunchSettings } from './launch-arguments';
import type { Log } from './motion/outcome';

/** A program that prints without end is held to this rate, which an editor can keep up with. */
const CHARACTERS_PER_MS = 50;

/** Log points hold the machine up when they have written this much. */
const MOST_LOGGED = 2000;

export class SessionConsole implements Log {
  /** What a replay prints has been printed before. */
  isMuted = (): boolean => false;
  private logged = '';
  private printed = '';
  private hasListened = false;
  private readonly encoder = new KeyEncoder((character) => {
    this.warn(`The keyboard has no key for ${nameCharacter(character)}, so it was left out.`);
  });

  constructor(
    private readonly settings: LaunchSettings,
    private readonly send: (event: Event) => void,
  ) {}

  readonly warn = limitWarnings((message) => {
    this.send(new OutputEvent(`${message}\n`, 'important'));
  });

  readonly print = (code: number): void => {
    if (!this.isMuted()) this.printed += String.fromCharCode(code & 0x7f);
  };

  /** Only our extension has a view of the printer, and a deck's results are all there. */
  readonly write = (drive: string, code: number): void => {
    if (drive === 'printer' && this.settings.deck && !this.settings.inWorkbench) this.print(code);
  };

  get isFull(): boolean {
    return this.logged.length >= MOST_LOGGED;
  }

  log(line: string): void {
    this.logged += `${line}\n`;
  }

  async flush(): Promise<void> {
    const { logged } = this;
    const body: ConsoleText = { text: printable(this.printed) };
    this.printed = this.logged = '';
    if (body.text !== '')
      this.send(
        this.settings.console === 'terminal'
          ? new Event(PRINT_EVENT, body)
          : new OutputEvent(body.text, 'stdout'),
      );
    if (logged !== '') this.send(new OutputEvent(logged, 'console'));
    const length = body.text.length + logged.length;
    if (length > CHARACTERS_PER_MS) await sleep(length / CHARACTERS_PER_MS);
  }

  feedKeys(attach: Attachments): Promise<boolean> {
    const isLive = attach.keyboard === undefined && this.settings.test === undefined;
    if (isLive && !this.hasListened) {
      const hint = 'The program is listening to the keyboard. Enter >text here to type a line.\n';
      this.send(
        this.settings.console === 'terminal' ? new Event(LISTEN_EVENT) : new OutputEvent(hint, 'console'),
      );
    }
    this.hasListened = true;
    return Promise.resolve(isLive);
  }

  type(text: string, machine: Machine): void {
    machine.apply({ kind: 'keys', codes: this.encoder.encode(text) });
  }
}
