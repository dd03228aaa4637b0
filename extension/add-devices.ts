// The button on the message about an absent device: it gives the machine that device, and runs the program again.
import path from 'node:path';
import * as vscode from 'vscode';
import type { PeripheralName } from '../core/devices/settings';
import { configure } from '../core/system/configuration';
import type { NoticeBody } from '../debugger/custom-messages';
import { driveFor, peripheralsText } from '../host/absent-devices';
import { projectFileFor } from '../host/build-plan';
import { isRecord } from '../host/json';
import type { Attachment } from '../host/media/drives';
import { PROJECT_FILE } from '../host/project';
import { type Equipment, withEquipment } from '../host/project-edits';
import { verbatimConfiguration } from './verbatim';
import { PAGES, PRINTOUTS } from './views/catalogue';
import { chooseMedium } from './views/choose-medium';

type Devices = NonNullable<NoticeBody['devices']>;

/** These are of no use without a medium. The others are added with no file, and what they put out is shown in a view. */
const MEDIA: Partial<Record<PeripheralName, 'input' | 'image' | 'output'>> = {
  cards: 'input',
  tape: 'image',
  fasttape: 'image',
  disc: 'image',
  fixeddisc: 'image',
  punch: 'output',
  cardpunch: 'output',
};

const VIEWS: Partial<Record<PeripheralName, { readonly command: string }>> = {
  ...PRINTOUTS,
  plotter: PAGES.plot,
  analog: PAGES.analog,
  widerange: PAGES.analog,
  relay: PAGES.analog,
};

export function addDevicesLabel({ peripherals }: Devices): string {
  const what = peripherals.length === 1 ? peripheralsText(peripherals) : 'these devices';
  return `Add ${what} and run again`;
}

/** Undefined if the user has cancelled the choice of a file. */
async function chooseEquipment(
  peripherals: readonly PeripheralName[],
  folder?: vscode.Uri,
): Promise<Equipment | undefined> {
  const attach: Record<string, Attachment> = {};
  for (const peripheral of peripherals) {
    const role = MEDIA[peripheral];
    if (!role) continue;
    const medium = await chooseMedium(`Choose the file for ${peripheralsText([peripheral])}`, role, folder);
    if (!medium) return undefined;
    attach[driveFor(peripheral)] = medium;
  }
  return { attach, devices: peripherals.filter((each) => !MEDIA[each]) };
}

/** Through the editor, so that unsaved changes to the file are kept and the change can be undone. */
async function saveInProject(program: string, equipment: Equipment): Promise<void> {
  const file = vscode.Uri.file(projectFileFor(program) ?? path.join(path.dirname(program), PROJECT_FILE));
  const creation = new vscode.WorkspaceEdit();
  creation.createFile(file, { ignoreIfExists: true });
  await vscode.workspace.applyEdit(creation);
  const document = await vscode.workspace.openTextDocument(file);
  const edit = new vscode.WorkspaceEdit();
  const text = withEquipment({ path: file.fsPath, text: document.getText() }, program, equipment);
  edit.replace(file, new vscode.Range(0, 0, document.lineCount, 0), text);
  if (!(await vscode.workspace.applyEdit(edit)) || !(await document.save()))
    throw new Error(`Cannot save ${file.fsPath}.`);
}

/** Launch settings override the project's, so this run gets the equipment there as well. */
function equipped(
  given: vscode.DebugConfiguration,
  { devices, attach }: Equipment,
  isSaved: boolean,
): vscode.DebugConfiguration {
  const machine = isRecord(given.machine) ? given.machine : {};
  const listed = machine.devices ?? (isSaved ? undefined : []);
  return {
    ...given,
    attach: { ...(given.attach as object | undefined), ...attach },
    machine:
      listed === undefined
        ? machine
        : { ...machine, devices: [...configure({ devices: listed }).devices, ...devices] },
  };
}

export async function addDevicesAndRun(
  { peripherals, program }: Devices,
  session: vscode.DebugSession,
): Promise<void> {
  const { workspaceFolder, configuration } = session;
  const equipment = await chooseEquipment(
    peripherals,
    program ? vscode.Uri.file(path.dirname(program)) : workspaceFolder?.uri,
  );
  if (!equipment) return;
  if (program !== undefined) await saveInProject(program, equipment);
  // It rejects if the run has ended already.
  await vscode.debug.stopDebugging(session).then(undefined, () => undefined);
  const view = peripherals.map((each) => VIEWS[each]).find(Boolean);
  const again = verbatimConfiguration(equipped(configuration, equipment, program !== undefined));
  const hasStarted = await vscode.debug.startDebugging(workspaceFolder, again, {
    noDebug: configuration.noDebug === true,
  });
  if (hasStarted && view) await vscode.commands.executeCommand(view.command);
}
