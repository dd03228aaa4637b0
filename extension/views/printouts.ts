// Each line printer's paper as a read-only document, which grows as it prints.
import * as vscode from 'vscode';
import { type Paper, type PrinterName, PRINTERS } from '../../debugger/views/protocol';
import { PRINTOUT_SCHEME, PRINTOUTS } from './catalogue';
import type { MachineLink } from './machine-link';
import { viewColumn } from './view-group';

const uriOf = (drive: PrinterName) =>
  vscode.Uri.from({ scheme: PRINTOUT_SCHEME, path: PRINTOUTS[drive].title });
const isOf = (drive: PrinterName, { uri }: vscode.TextDocument) => uri.toString() === uriOf(drive).toString();

/** Notes are in lower case, which the printer does not have. */
function textOf(drive: PrinterName, paper: Paper | undefined): string {
  if (!paper) return 'Run or debug a program that uses this printer, and its pages appear here.\n';
  if (!paper.isFitted)
    return `This machine has no such printer. In launch.json, attach a file to "${drive}",\nor fit it without one: "machine": { "devices": ["${drive}"] }\n`;
  if (!paper.content) return 'Nothing has been printed yet.\n';
  return `${paper.isCut ? 'The earliest pages are no longer held.\n\n' : ''}${paper.content}`;
}

class Printout {
  text = '';
  private shown?: { run?: string; revision?: string };
  private queue = Promise.resolve();

  constructor(
    readonly drive: PrinterName,
    private readonly link: MachineLink,
    private readonly changed: () => void,
  ) {}

  /** One after another, so that an older answer never replaces a newer. */
  update(): Promise<void> {
    // A question that the end of its run cuts off is followed by another.
    return (this.queue = this.queue.then(() => this.fetch()).catch(() => undefined));
  }

  private async fetch(): Promise<void> {
    const { drive, link, shown } = this;
    const run = link.runId;
    const revision = run === shown?.run ? shown?.revision : undefined;
    const paper = run === undefined ? undefined : await link.ask('printer', { drive, revision });
    if (paper && paper.revision === revision) return;
    this.shown = { run, revision: paper?.revision };
    this.text = textOf(drive, paper);
    this.changed();
  }
}

/** An editor that shows the end of the paper stays with it. */
function followEnd({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
  if (document.uri.scheme !== PRINTOUT_SCHEME) return;
  const added = contentChanges.reduce(
    (sum, { text, range }) => sum + text.split('\n').length - 1 - (range.end.line - range.start.line),
    0,
  );
  for (const editor of vscode.window.visibleTextEditors) {
    const lastInSight = editor.visibleRanges.at(-1)?.end.line ?? 0;
    if (editor.document === document && lastInSight >= document.lineCount - added - 2)
      editor.revealRange(new vscode.Range(document.lineCount - 1, 0, document.lineCount - 1, 0));
  }
}

export function registerPrintouts(link: MachineLink): vscode.Disposable[] {
  const changes = new vscode.EventEmitter<vscode.Uri>();
  const printouts = PRINTERS.map(
    (drive) =>
      new Printout(drive, link, () => {
        changes.fire(uriOf(drive));
      }),
  );
  const editorOf = (drive: PrinterName) =>
    vscode.window.visibleTextEditors.find(({ document }) => isOf(drive, document));
  const updateVisible = () => {
    for (const printout of printouts) if (editorOf(printout.drive)) void printout.update();
  };
  return [
    vscode.Disposable.from(changes),
    vscode.workspace.registerTextDocumentContentProvider(PRINTOUT_SCHEME, {
      onDidChange: changes.event,
      provideTextDocumentContent: (uri) =>
        printouts.find(({ drive }) => uriOf(drive).path === uri.path)?.text,
    }),
    link.onDidChange(updateVisible),
    vscode.window.onDidChangeVisibleTextEditors(updateVisible),
    vscode.workspace.onDidChangeTextDocument(followEnd),
    ...printouts.map((printout) =>
      vscode.commands.registerCommand(PRINTOUTS[printout.drive].command, async () => {
        const { drive } = printout;
        await printout.update();
        await vscode.window.showTextDocument(uriOf(drive), {
          viewColumn: editorOf(drive)?.viewColumn ?? viewColumn(),
          preview: false,
        });
      }),
    ),
  ];
}
