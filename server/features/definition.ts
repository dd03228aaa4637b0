import type { Location } from '../../core/assembler/program';
import { type Feature, locationOf } from '../feature';
import { macroWithParameter, mentionAt, occurrencesAt } from '../names';
import { routineDeclaredAs } from '../shipped';
import { symbolNamed } from '../symbols';
import type { Cursor } from '../workspace';

/** The definition that was assembled, or else any that is written. */
function definitionAt(cursor: Cursor): Location | undefined {
  const { file, statement, analysis } = cursor;
  const mention = mentionAt(cursor);
  if (!mention) return undefined;
  const isSymbol =
    !macroWithParameter(file, statement, mention) && mention.start !== statement.operation?.start;
  const symbol = isSymbol ? symbolNamed(cursor, statement.line, mention.key) : undefined;
  const known = symbol ?? (isSymbol ? routineDeclaredAs(mention.key, cursor) : undefined);
  return known?.location ?? occurrencesAt(cursor, () => [analysis]).find(({ isDefinition }) => isDefinition);
}

export const definition: Feature = ({ connection, workspace }) => {
  connection.onDefinition((params) => {
    const cursor = workspace.cursorAt(params);
    const location = cursor && definitionAt(cursor);
    return location ? locationOf(location, workspace) : null;
  });
  return { definitionProvider: true };
};
