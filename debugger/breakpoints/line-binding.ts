// Where in a program a breakpoint on a source line belongs.
import {
  type AssembledLine,
  assembliesOf,
  callsAround,
  firstInstructionOf,
  type ParsedFile,
  type Program,
} from '../../core/assembler/program';
import { isSamePath } from '../../host/build-plan';
import { isSameFile, readSource } from '../../host/files';

/** An address, and how many macro calls deep the breakpoint's line lies there. */
export interface Site {
  readonly address: number;
  readonly depth: number;
}

/** A line has a site for each time it was assembled. A macro call's is its first instruction. */
function siteOf(line: AssembledLine): Site[] {
  const code = firstInstructionOf(line);
  return code ? [{ address: code.address, depth: callsAround(line).length }] : [];
}

/** From the first line that has been edited since assembly, line numbers no longer match the program. */
function firstEditedLine({ path, statements }: ParsedFile): number {
  try {
    const saved = readSource(path).text.split(/\r\n|\r|\n/);
    const edited = statements.findIndex(({ line, text }) => !saved[line]?.startsWith(text));
    return edited < 0 ? Infinity : edited;
  } catch {
    return Infinity;
  }
}

/** Makes a binder for one file of a program. It gives the line to use, or says why there is none. */
export function binderFor(
  program: Program,
  path: string,
): ((line: number) => { line: number; sites: Site[] } | string) | undefined {
  const files = program.modules
    .flatMap((module) => [...module.files.values()])
    .filter((file) => isSamePath(file.path, path) || isSameFile(file.path, path));
  const [file] = files;
  if (!file) return undefined;
  const assembled = assembliesOf(
    program,
    files.map((each) => each.path),
  );
  const firstEdited = firstEditedLine(file);
  const { statements, blocks } = file;

  return (wanted) => {
    const macro =
      statements[wanted]?.signature?.mnemonic === 'MACRO' ? wanted : blocks.macroAround.get(wanted);
    for (let line = wanted; line < Math.max(statements.length, wanted + 1); line++) {
      if (line >= firstEdited) return 'The file has changed since the launch. Restart to use it.';
      // A breakpoint moves neither into a macro's body nor out of it.
      if (blocks.macroAround.get(line) !== macro) continue;
      const own = assembled[line] ?? [];
      const sites = own.flatMap(siteOf);
      if (sites.length > 0) return { line, sites };
      if (line > wanted) continue;
      if (own.some(({ length }) => length > 0)) return 'This line is data, which is not executed.';
      if (own.length === 0 && statements[line]?.operation) return 'This line is not assembled.';
    }
    return macro === undefined
      ? 'No instruction follows this line.'
      : 'No instruction is assembled from the rest of this macro.';
  };
}
