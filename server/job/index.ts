// Job decks in the editor: each feature registers itself and says what it can do.
import { DECK_ENDING } from '../../host/languages';
import type { Language } from '../language';
import { deckOf } from './deck';
import { diagnosticsOf } from './diagnostics';
import type { Feature } from './feature';
import { completion } from './features/completion';
import { hover } from './features/hover';
import { outline } from './features/outline';
import { InlineAssembler } from './inline-assembly';

const FEATURES: Feature[] = [completion, hover, outline];

export const job: Language = {
  id: 'modcomp-job',
  endings: [DECK_ENDING],
  start(context, on) {
    const { sources } = context;
    const assembler = new InlineAssembler();
    const deckAt = (uri: string) => {
      const source = sources.find(sources.select(uri));
      return source && deckOf(source);
    };
    return {
      capabilities: FEATURES.map((feature) => feature({ ...context, on, deckAt })),
      diagnosticsOf(paths) {
        assembler.beginRound();
        return paths
          .flatMap((path) => sources.find(path) ?? [])
          .flatMap((deck) => diagnosticsOf(deck, assembler));
      },
    };
  },
};
