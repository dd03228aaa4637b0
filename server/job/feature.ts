import type { ServerCapabilities } from 'vscode-languageserver';
import type { LanguageContext } from '../language';
import type { Deck } from './deck';

export interface FeatureContext extends LanguageContext {
  readonly deckAt: (uri: string) => Deck | undefined;
}

/** Registers its handlers and returns the capabilities that they serve. */
export type Feature = (context: FeatureContext) => ServerCapabilities;
