// The user's `modcomp.*` settings.
import {
  type ClientCapabilities,
  type Connection,
  DidChangeConfigurationNotification,
} from 'vscode-languageserver';
import { isRecord } from '../host/json';

export class Settings {
  /** Settles once the client has given its settings, or has failed to. */
  loaded = Promise.resolve();
  private values: unknown;
  private readonly listeners: (() => void)[] = [];

  /** A client that cannot be asked gives them at initialisation, and sends each change. */
  constructor(
    private readonly connection: Connection,
    private readonly client: ClientCapabilities,
    initial: unknown,
  ) {
    this.values = initial;
    connection.onDidChangeConfiguration(
      ({ settings }) => void this.refresh(isRecord(settings) ? settings.modcomp : undefined),
    );
  }

  /** Call once the client is ready for requests. */
  start(): void {
    // A client that cannot answer leaves the defaults in force.
    this.loaded = this.load().catch(() => undefined);
  }

  private async load(): Promise<void> {
    if (this.client.workspace?.didChangeConfiguration?.dynamicRegistration) {
      await this.connection.client.register(DidChangeConfigurationNotification.type);
    }
    await this.refresh(this.values);
  }

  /** Everything is on unless it is set to false. */
  isOn(section: 'warnings' | 'inlayHints', name: string): boolean {
    const group = isRecord(this.values) ? this.values[section] : undefined;
    return !isRecord(group) || group[name] !== false;
  }

  /** For a diagnostic's code. */
  shows(code: string | undefined): boolean {
    return code === undefined || this.isOn('warnings', code);
  }

  onChange(listener: () => void): void {
    this.listeners.push(listener);
  }

  private async refresh(given: unknown): Promise<void> {
    const asked: unknown = this.client.workspace?.configuration
      ? await this.connection.workspace.getConfiguration('modcomp').catch(() => undefined)
      : undefined;
    this.values = asked ?? given;
    for (const listener of this.listeners) listener();
  }
}
