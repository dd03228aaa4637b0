// The Teletype's two ends in a debug session.
import { setTimeout as sleep } from 'node:timers/promises';
import { Event, OutputEvent } from '@vscode/debugadapter';
import { KeyEncoder, nameCharacter } from '../core/isa/characters';
import type { Machine } from '../core/machine/machine';
import { printable } from '../host/echo';
import { limitWarnings } from '../host/warnings';
import { type ConsoleText, LISTEN_EVENT, PRINT_EVENT } from './custom-messages';
import type { LaunchSettings } from './launch-arguments';

/** A program that prints without end is held to this rate, which an editor can keep up with. */
const CHARACTERS_PER_MS = 50;

export class SessionConsole {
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
    this.printed += String.fromCharCode(code & 0x7f);
  };

  async flush(): Promise<void> {
    const body: ConsoleText = { text: printable(this.printed) };
    this.printed = '';
    if (body.text === '') return;
    this.send(
      this.settings.console === 'terminal'
        ? new Event(PRINT_EVENT, body)
        : new OutputEvent(body.text, 'stdout'),
    );
    if (body.text.length > CHARACTERS_PER_MS) await sleep(body.text.length / CHARACTERS_PER_MS);
  }

  feedKeys(): Promise<boolean> {
    const isLive = this.settings.attach.keyboard === undefined;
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
