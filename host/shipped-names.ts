// The public names of the shipped software, for a program that has yet to declare them.
import path from 'node:path';
import type { Diagnostic, Location, Program, SourceFile } from '../core/assembler/program';
import { isUnknownName } from '../core/assembler/reporter';
import { parseFile } from '../core/assembler/source';
import { definitionIn } from './definition-text';
import { readSource } from './files';
import { namesOfferedBy, shippedSources, SOFTWARE_FOLDER } from './software';

export interface ShippedName {
  readonly name: string;
  readonly kind: 'routine' | 'macro' | 'constant';
  readonly location: Location;
  /** Its line, under the comment lines above that. */
  readonly definition: string;
  /** The statement that makes it known to a module. */
  readonly declaration: readonly [directive: string, operand: string];
}

const LIBRARY_HEADERS = ['calling.mcasm', 'printing.mcasm'];

function namesIn(source: SourceFile): ShippedName[] {
  const isHeader = path.dirname(source.path) === SOFTWARE_FOLDER;
  // A "$" marks a name that the library's modules only offer to each other.
  const routines = namesOfferedBy(source).filter((name) => !name.includes('$'));
  const file = isHeader || routines.length > 0 ? parseFile(source) : '';
  if (typeof file === 'string') return [];
  return file.statements.flatMap(({ label, signature, line }): ShippedName | [] => {
    if (!label) return [];
    const { key: name, start, end } = label;
    const found = {
      name,
      location: { file: source.path, line, start, end },
      definition: definitionIn(file, line),
    };
    if (routines.includes(name)) return { ...found, kind: 'routine', declaration: ['EXT', name] };
    // One that ends in "$" only guards a file against being included twice.
    if (!isHeader || file.blocks.macroAround.has(line) || name.endsWith('$')) return [];
    const kind = signature?.mnemonic === 'MACRO' ? 'macro' : 'constant';
    const header = path.basename(source.path);
    // A program that uses one macro of the library goes on to call its routines, so it gets them all at once.
    const included = kind === 'macro' && LIBRARY_HEADERS.includes(header) ? 'library.mcasm' : header;
    return { ...found, kind, declaration: ['INCLUDE', `"${included}"`] };
  });
}

let names: ReadonlyMap<string, ShippedName> | undefined;

export function shippedNames(): ReadonlyMap<string, ShippedName> {
  return (names ??= new Map(
    shippedSources(readSource)
      .flatMap(namesIn)
      .map((each) => [each.name, each]),
  ));
}

/** The shipped name that a diagnostic finds unknown, if a declaration would mend that. */
export function undeclaredAt(diagnostic: Diagnostic, { modules }: Program): ShippedName | undefined {
  if (!isUnknownName(diagnostic)) return undefined;
  const { file, line, start, end } = diagnostic;
  const module = modules.find(({ files }) => files.has(file));
  const statement = module?.files.get(file)?.statements[line];
  const found = statement && shippedNames().get(statement.text.slice(start, end).toUpperCase());
  if (!found || modules.some(({ symbols, isShipped }) => !isShipped && symbols.has(found.name)))
    return undefined;
  return (found.kind === 'macro') === (statement.operation?.start === start) ? found : undefined;
}

/** The program's diagnostics, saying what to write where a shipped name is used undeclared. */
export function advisedDiagnostics(program: Program): Diagnostic[] {
  return program.diagnostics.map((diagnostic) => {
    const found = undeclaredAt(diagnostic, program);
    if (!found) return diagnostic;
    const { name, kind, declaration } = found;
    const message = `${name} is not known here. For the shipped ${kind}, write ${declaration.join(' ')} above.`;
    return { ...diagnostic, message };
  });
}
