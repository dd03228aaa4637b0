// What the grammar cannot know: what each name is, and where a macro call's comment starts.
import { SemanticTokensBuilder } from 'vscode-languageserver';
import { macroOf } from '../../core/assembler/program';
import type { Statement } from '../../core/assembler/syntax';
import type { Feature } from '../feature';
import { macroWithParameter, type Mention, mentionsIn } from '../names';
import { roleOf, symbolNamed, type SymbolRole } from '../symbols';
import type { View } from '../workspace';

const TYPES = ['function', 'variable', 'enumMember', 'type', 'macro', 'parameter', 'comment'] as const;
type TokenType = (typeof TYPES)[number];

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

export const semanticTokens: Feature = ({ connection, workspace }) => {
  connection.languages.semanticTokens.on(({ textDocument }) => {
    const view = workspace.viewOf(textDocument.uri);
    const builder = new SemanticTokensBuilder();
    for (const statement of view?.file.statements ?? []) {
      const { line, comment } = statement;
      for (const mention of mentionsIn(statement)) {
        const type = view && typeOf(mention, statement, view);
        if (type)
          builder.push(
            line,
            mention.start,
            mention.end - mention.start,
            TYPES.indexOf(type),
            Number(mention.isDefinition),
          );
      }
      if (comment && macroOf(statement))
        builder.push(line, comment.start, comment.end - comment.start, TYPES.indexOf('comment'), 0);
    }
    return builder.build();
  });
  return {
    semanticTokensProvider: {
      legend: { tokenTypes: [...TYPES], tokenModifiers: ['declaration'] },
      full: true,
    },
  };
};
