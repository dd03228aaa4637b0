import type { ServerCapabilities } from 'vscode-languageserver';
import type { LanguageContext } from '../language';
import type { Builder } from './building/builder';
import type { Workspace } from './workspace';

export interface FeatureContext extends LanguageContext {
  readonly workspace: Workspace;
  readonly builder: Builder;
}

/** Registers its handlers and returns the capabilities that they serve. */
export type Feature = (context: FeatureContext) => ServerCapabilities;
