import { FIND_INSTRUCTION_REQUEST, type FoundOperation } from '../../custom-requests';
import type { Feature } from '../feature';
import { effectOfOperation } from '../../markdown';
import { snippetOf } from '../operation-items';
import { Fit, searchOperations } from '../operation-search';

export const findInstruction: Feature = ({ on }) => {
  on(FIND_INSTRUCTION_REQUEST, ({ query }: { query: string }): FoundOperation[] =>
    searchOperations(query.trim())
      .filter(({ fit }) => fit !== Fit.None)
      .map(({ signature }) => ({
        syntax: signature.syntax,
        name: signature.name,
        effect: effectOfOperation(signature) ?? '',
        snippet: snippetOf(signature),
      })),
  );
  return {};
};
