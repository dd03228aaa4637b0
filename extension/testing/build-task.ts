// Tasks of the type "modcomp", which run `modcomp asm`.
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { plainText } from '../../core/assembler/tests/text-pattern';
import { isNamedAsDeck } from '../../host/languages';
import { messageOf } from '../../host/user-error';
import { isSource, MODCOMP } from '../identifiers';
import { activeFile, programOf } from '../open-program';
import { BUILD_ENDINGS, PROBLEM_MATCHER } from './catalogue';
import { linesOf, startCommand } from './command';

const OPTIONS = ['format', 'medium', 'listing', 'map'];
const OFFERED = { bin: 'a memory image', object: 'an object', fill: 'a FILL tape' };

/** Prints what the command says, and gives its status. */
async function build(
  definition: vscode.TaskDefinition,
  folder: string | undefined,
  client: LanguageClient,
  print: (line: string) => void,
  signal: AbortSignal,
): Promise<number> {
  const setting = (name: string) => {
    const value: unknown = definition[name];
    if (value === undefined || typeof value === 'string') return value;
    throw new Error(`The task's "${name}" must be text, but it is ${JSON.stringify(value)}.`);
  };
  const given = setting('program') ?? (await activeFile())?.fsPath;
  if (!given) throw new Error('Open a MODCOMP source, or give the task a "program".');
  const file = path.resolve(folder ?? '.', given);
  if (isNamedAsDeck(file)) throw new Error(`${file} is a job deck, which is run and not built.`);
  const program = setting('format') === 'module' ? file : await programOf(file, client);
  const { dir, name } = path.parse(program);
  const ending = new Map(Object.entries(BUILD_ENDINGS)).get(setting('format') ?? 'bin') ?? '';
  const output = setting('output') ?? path.join(dir, name + ending);
  const options = OPTIONS.flatMap((option) =>
    setting(option) ? `--${option}=${setting(option) ?? ''}` : [],
  );
  const { child, status } = startCommand(
    ['asm', `--output=${output}`, ...options, '--', program],
    folder ?? dir,
    signal,
  );
  for await (const line of linesOf(child.stderr)) print(line);
  if ((await status) === 0) print(`Wrote ${output}`);
  return status;
}

/** VS Code stops matching problems soon after a task ends, even if its terminal has not yet taken in the last lines. */
const MATCHING_MS = 500;

function taskFor(
  definition: vscode.TaskDefinition,
  scope: vscode.Task['scope'],
  name: string,
  client: LanguageClient,
): vscode.Task {
  const folder = typeof scope === 'object' ? scope : vscode.workspace.workspaceFolders?.[0];
  // Only a custom execution is given the definition with its variables filled in, which the output's name needs.
  const execution = new vscode.CustomExecution((resolved) => {
    const written = new vscode.EventEmitter<string>();
    const closed = new vscode.EventEmitter<number>();
    const abort = new AbortController();
    const print = (line: string) => {
      written.fire(`${plainText(line)}\r\n`);
    };
    const open = async () => {
      try {
        const status = await build(resolved, folder?.uri.fsPath, client, print, abort.signal);
        await sleep(MATCHING_MS);
        closed.fire(status);
      } catch (error) {
        print(messageOf(error));
        closed.fire(1);
      }
    };
    return Promise.resolve({
      onDidWrite: written.event,
      onDidClose: closed.event,
      open: () => void open(),
      close() {
        abort.abort();
      },
    });
  });
  const task = new vscode.Task(
    definition,
    scope ?? vscode.TaskScope.Workspace,
    name,
    MODCOMP,
    execution,
    `$${PROBLEM_MATCHER}`,
  );
  task.group = vscode.TaskGroup.Build;
  return task;
}

export function registerBuildTask(client: LanguageClient): vscode.Disposable {
  return vscode.tasks.registerTaskProvider(MODCOMP, {
    provideTasks: () =>
      vscode.workspace.textDocuments.some(isSource)
        ? Object.entries(OFFERED).map(([format, result]) =>
            taskFor({ type: MODCOMP, format }, undefined, `build the open file as ${result}`, client),
          )
        : [],
    resolveTask: ({ definition, scope, name }) => taskFor(definition, scope, name, client),
  });
}
