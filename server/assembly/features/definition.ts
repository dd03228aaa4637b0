import { DefinitionRequest } from 'vscode-languageserver';
import { placeKey } from '../../../core/assembler/names/same-name';
import type { Location } from '../../../core/assembler/program';
import { locationOf } from '../../ranges';
import type { Feature } from '../feature';
import { nameAt, occurrencesAt } from '../names';
import { routineDeclaredAs } from '../shipped';
import { locationOfMacro, symbolNamed } from '../symbols';
import type { Cursor } from '../workspace';

/** The definition that was assembled, or else any that is written. */
function definitionAt(cursor: Cursor): Location | undefined {
  const { statement, module } = cursor;
  const name = nameAt(cursor);
  if (!name) return undefined;
  const occurrences = occurrencesAt(cursor, () => []);
  const places = new Set(occurrences.map(placeKey));
  const macro = module.macros.get(name.key);
  const assembled = [
    symbolNamed(cursor, statement.line, name.key)?.location,
    macro && locationOfMacro(macro),
  ];
  return (
    assembled.find((location) => location && places.has(placeKey(location))) ??
    occurrences.find(({ isDefinition }) => isDefinition) ??
    routineDeclaredAs(name.key, cursor)?.location
  );
}

export const definition: Feature = ({ on, workspace }) => {
  on(DefinitionRequest.type, (params) => {
    const cursor = workspace.cursorAt(params);
    const location = cursor && definitionAt(cursor);
    return location ? locationOf(location, workspace) : null;
  });
  return { definitionProvider: true };
};
