// What the grammar cannot know: what each name is, and where a macro call's comment starts.
import { macroOf } from '../../../core/assembler/program';
import type { Statement } from '../../../core/assembler/syntax';
import { serveSemanticTokens, type TokenType } from '../../semantic-tokens';
import type { Feature } from '../feature';
import { macroWithParameter, type Mention, mentionsIn } from '../names';
import { roleOf, symbolNamed, type SymbolRole } from '../symbols';
import type { View } from '../workspace';

const TYPE_OF_ROLE: Readonly<Record<SymbolRole, TokenType>> = {
  code: 'function',
  data: 'variable',
  variable: 'variable',
  constant: 'enumMember',
  register: 'type',
};

function typeOf(mention: Mention, statement: Statement, view: View): TokenType | undefined {
  if (macroWithParameter(view.file, statement, mention)) return 'parameter';
  const namesMacro =
    mention.start === statement.operation?.start ||
    (statement.signature?.mnemonic === 'MACRO' && mention.isDefinition);
  if (namesMacro) return 'macro';
  const symbol = symbolNamed(view, statement.line, mention.key);
  return symbol && TYPE_OF_ROLE[roleOf(symbol, view.analysis.program)];
}

export const semanticTokens: Feature = (context) =>
  serveSemanticTokens(context, (uri, add) => {
    const view = context.workspace.viewOf(uri);
    for (const statement of view?.file.statements ?? []) {
      const { line, comment } = statement;
      for (const mention of mentionsIn(statement))
        add(
          line,
          mention,
          view && typeOf(mention, statement, view),
          mention.isDefinition ? 'declaration' : undefined,
        );
      if (comment && macroOf(statement)) add(line, comment, 'comment');
    }
  });
