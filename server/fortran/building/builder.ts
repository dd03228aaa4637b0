// Builds programs in the background once typing pauses, for the errors that only the assembler and the linker find.
import { setTimeout as delay } from 'node:timers/promises';
import type { CancellationToken } from 'vscode-languageserver';
import type { CompiledAssembly } from '../../custom-requests';
import type { ServerContext } from '../../language';
import { tryToFind } from '../../program-sources';
import type { Analysis } from '../analysis';
import type { View } from '../workspace';
import type { LinkResult, ProgramTexts } from './jobs';
import { BuildThread } from './thread';

const PAUSE_MS = 300;

export class Builder {
  /** Is called when a build has ended. */
  onBuilt?: () => void;
  private readonly thread = new BuildThread();
  private readonly requested = new WeakSet<Analysis>();

  constructor(private readonly context: ServerContext) {}

  /** Does nothing if the program has errors already, or has been built. */
  linkSoon(analysis: Analysis): void {
    if (this.requested.has(analysis) || !analysis.awaitsBuild) return;
    this.requested.add(analysis);
    this.link(analysis).catch((error: unknown) => {
      this.context.connection.console.error(`${analysis.root.path} could not be built: ${String(error)}`);
    });
  }

  assemblyOf({ analysis, path }: View, token: CancellationToken): Promise<CompiledAssembly | undefined> {
    const job = {
      ...this.textsOf(analysis),
      module: analysis.sourceWith(path)?.source.path ?? path,
      file: path,
      routines: [...analysis.program.routines],
    };
    return this.thread.run('assembly', job, () => !token.isCancellationRequested);
  }

  private async link(analysis: Analysis): Promise<void> {
    const texts = this.textsOf(analysis);
    await delay(PAUSE_MS, undefined, { ref: false });
    const result: LinkResult | undefined = await this.thread.run('link', texts, () => analysis.isCurrent);
    if (!result) {
      // A file that is open under two URIs can make the program current again.
      this.requested.delete(analysis);
      return;
    }
    const { sources } = this.context;
    const diagnostics = result.diagnostics.map((each) => ({
      ...each,
      file: sources.canonicalPath(each.file),
    }));
    analysis.takeBuild(diagnostics, result.read);
    this.onBuilt?.();
  }

  private textsOf({ root, language }: Analysis): ProgramTexts {
    const { sources } = this.context;
    return {
      root,
      language,
      documents: sources.openPaths.flatMap((file) => tryToFind(sources.find, file) ?? []),
    };
  }
}
