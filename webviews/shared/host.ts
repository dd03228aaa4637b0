// A page's line to the extension, and through it to the machine.
import type { AnswerTo, ArgumentsOf, ViewRequest } from '../../debugger/views/protocol';
import type { FromPage, PageCommand, ToPage } from '../../extension/views/page-messages';

const vscode = acquireVsCodeApi();
const unanswered = new Map<number, (answer: Extract<ToPage, { kind: 'answer' }>) => void>();
let lastId = 0;

function post(message: FromPage): void {
  vscode.postMessage(message);
}

export function ask<Name extends ViewRequest>(
  request: Name,
  args: ArgumentsOf<Name>,
): Promise<AnswerTo<Name>> {
  return new Promise((resolve, reject) => {
    unanswered.set(++lastId, ({ body, error }) => {
      if (error === undefined) resolve(body as AnswerTo<Name>);
      else reject(new Error(error));
    });
    post({ kind: 'ask', id: lastId, request, args });
  });
}

export function runCommand(command: PageCommand): void {
  post({ kind: 'command', command });
}

export function connect(onChange: (change: Extract<ToPage, { kind: 'changed' }>) => void): void {
  let lastFocused: HTMLElement | undefined;
  window.addEventListener('focusin', ({ target }) => (lastFocused = target as HTMLElement));
  window.addEventListener('message', ({ data }: MessageEvent<ToPage>) => {
    if (data.kind === 'changed') {
      onChange(data);
    } else if (data.kind === 'focus') {
      lastFocused?.focus({ preventScroll: true });
    } else {
      unanswered.get(data.id)?.(data);
      unanswered.delete(data.id);
    }
  });
  // After a reload, this tells the extension which page the tab held.
  vscode.setState({ page: document.body.dataset.page });
  post({ kind: 'ready' });
}
