// What the grammar cannot know: what each name is, and where a macro call's comment starts.
import { SemanticTokensBuilder, SemanticTokensRequest } from 'vscode-languageserver';
import { macroOf } from '../../../core/assembler/program';
import type { Span, Statement } from '../../../core/assembler/syntax';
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

export const semanticTokens: Feature = ({ on, workspace, client }) => {
  const { tokenTypes = TYPES, tokenModifiers = ['declaration'] } = client.textDocument?.semanticTokens ?? {};
  const marksDeclarations = tokenModifiers.includes('declaration');
  on(SemanticTokensRequest.type, ({ textDocument }) => {
    const view = workspace.viewOf(textDocument.uri);
    const builder = new SemanticTokensBuilder();
    const add = (line: number, { start, end }: Span, type: TokenType | undefined, isDefinition = false) => {
      if (type && tokenTypes.includes(type))
        builder.push(
          line,
          start,
          end - start,
          TYPES.indexOf(type),
          Number(isDefinition && marksDeclarations),
        );
    };
    for (const statement of view?.file.statements ?? []) {
      const { line, comment } = statement;
      for (const mention of mentionsIn(statement))
        add(line, mention, view && typeOf(mention, statement, view), mention.isDefinition);
      if (comment && macroOf(statement)) add(line, comment, 'comment');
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
