// Changes modcomp.json for the user, keeping its comments and layout.
import path from 'node:path';
import { applyEdits, type JSONPath, modify } from 'jsonc-parser';
import type { SourceFile } from '../core/assembler/program';
import type { PeripheralName } from '../core/devices/settings';
import { configure } from '../core/system/configuration';
import { isSamePath } from './build-plan';
import type { Attachments } from './media/drives';
import { parseProject } from './project';

export interface Equipment {
  /** Peripherals that get no file. */
  readonly devices: readonly PeripheralName[];
  readonly attach: Attachments;
}

/** The project's text, with the equipment added to a program's entry. An entry is made if there is none. */
export function withEquipment(project: SourceFile, program: string, { devices, attach }: Equipment): string {
  const { programs, machine } = parseProject(project);
  const found = programs.findIndex(({ modules }) => modules.some((each) => isSamePath(each, program)));
  const entry = ['programs', found < 0 ? programs.length : found];
  const relative = (file: string) =>
    path.relative(path.dirname(project.path), file).replaceAll(path.sep, '/');
  const changes: [JSONPath, unknown][] = found < 0 ? [[entry, { modules: [relative(program)] }]] : [];
  if (devices.length > 0) {
    // A program's own list replaces the project's, so it has to repeat that.
    const present = configure(programs[found]?.machine ?? machine).devices;
    changes.push([[...entry, 'machine', 'devices'], [...new Set([...present, ...devices])]]);
  }
  for (const [drive, { path: file, writable }] of Object.entries(attach))
    changes.push([
      [...entry, 'attach', drive],
      writable ? { path: relative(file), writable } : relative(file),
    ]);
  const formattingOptions = { insertSpaces: true, tabSize: 2 };
  return changes.reduce(
    (text, [at, value]) => applyEdits(text, modify(text, at, value, { formattingOptions })),
    project.text,
  );
}
