import type { ServerCapabilities } from 'vscode-languageserver';
import type { LanguageContext } from '../language';
import type { Workspace } from './workspace';

export const ASSEMBLY_ID = 'modcomp';

export interface FeatureContext extends LanguageContext {
  readonly workspace: Workspace;
}

/** Registers its handlers and returns the capabilities that they serve. */
export type Feature = (context: FeatureContext) => ServerCapabilities;
