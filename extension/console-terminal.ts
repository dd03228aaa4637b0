// One terminal that plays the Teletype.
import * as vscode from 'vscode';
import { type ConsoleText, TYPE_REQUEST } from '../debugger/custom-messages';
import { echoOf } from '../host/echo';

/** What a terminal sends for arrows and function keys, which a Teletype does not have. */
// eslint-disable-next-line no-control-regex
const KEY_SEQUENCES = /\x1b(\[[\d;]*[ -/]*[@-~]|O[@-~])/g;

export class ConsoleTerminal {
  /** The session at the other end, while there is one. */
  session?: vscode.DebugSession;
  private readonly written = new vscode.EventEmitter<string>();
  private terminal?: vscode.Terminal;
  /** Holds what is printed until VS Code has opened the terminal. */
  private backlog?: string;
  private atLineStart = true;

  show(takeFocus: boolean): void {
    this.terminal ??= this.create();
    this.terminal.show(!takeFocus);
  }

  print(text: string): void {
    if (!this.terminal) this.show(false);
    if (this.backlog === undefined) this.written.fire(text);
    else this.backlog += text;
    if (text !== '') this.atLineStart = text.endsWith('\n');
  }

  /** A dim line of our own, told apart from what the program prints. */
  note(text: string): void {
    if (this.terminal) this.print(`${this.atLineStart ? '\r' : '\r\n'}\x1b[2m${text}\x1b[0m\r\n`);
  }

  dispose(): void {
    this.terminal?.dispose();
    this.written.dispose();
  }

  private create(): vscode.Terminal {
    this.backlog = '';
    this.atLineStart = true;
    const pty: vscode.Pseudoterminal = {
      onDidWrite: this.written.event,
      open: () => {
        this.written.fire(this.backlog ?? '');
        this.backlog = undefined;
      },
      close: () => (this.terminal = undefined),
      handleInput: (keys) => {
        this.type(keys.replace(KEY_SEQUENCES, ''));
      },
    };
    const iconPath = new vscode.ThemeIcon('debug-console');
    return vscode.window.createTerminal({ name: 'MODCOMP console', pty, iconPath, isTransient: true });
  }

  private type(text: string): void {
    if (!this.session) return;
    this.print(echoOf(text));
    const body: ConsoleText = { text };
    // This fails only if the session has just ended, when the key has nowhere to go.
    this.session.customRequest(TYPE_REQUEST, body).then(undefined, () => undefined);
  }
}
