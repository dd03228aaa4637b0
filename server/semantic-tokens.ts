// Semantic tokens. The protocol has one legend for a whole server, so the languages share it.
import { SemanticTokensBuilder, SemanticTokensRequest, type ServerCapabilities } from 'vscode-languageserver';
import type { Span } from '../core/assembler/syntax';
import type { LanguageContext } from './language';

const TYPES = [
  'function',
  'variable',
  'enumMember',
  'type',
  'macro',
  'parameter',
  'comment',
  'keyword',
  'string',
  'number',
  'operator',
  'regexp',
  'namespace',
  'property',
  'label',
] as const;
const MODIFIERS = ['declaration', 'defaultLibrary'] as const;

export type TokenType = (typeof TYPES)[number];
export type TokenModifier = (typeof MODIFIERS)[number];

/** Tokens are added in the order of the document. */
export type AddToken = (
  line: number,
  span: Span,
  type: TokenType | undefined,
  modifier?: TokenModifier,
) => void;

export function serveSemanticTokens(
  { on, client }: LanguageContext,
  findTokens: (uri: string, add: AddToken) => void,
): ServerCapabilities {
  const { tokenTypes = TYPES, tokenModifiers = MODIFIERS } = client.textDocument?.semanticTokens ?? {};
  // A client of the protocol's version 3.17 or earlier does not know labels.
  const knownAs = (type: TokenType) => (type === 'label' && !tokenTypes.includes(type) ? 'enumMember' : type);
  on(SemanticTokensRequest.type, ({ textDocument }) => {
    const builder = new SemanticTokensBuilder();
    findTokens(textDocument.uri, (line, { start, end }, given, modifier) => {
      const type = given && knownAs(given);
      const bits = modifier && tokenModifiers.includes(modifier) ? 1 << MODIFIERS.indexOf(modifier) : 0;
      if (type && end > start && tokenTypes.includes(type))
        builder.push(line, start, end - start, TYPES.indexOf(type), bits);
    });
    return builder.build();
  });
  return {
    semanticTokensProvider: {
      legend: { tokenTypes: [...TYPES], tokenModifiers: [...MODIFIERS] },
      full: true,
    },
  };
}
