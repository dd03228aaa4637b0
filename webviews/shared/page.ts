// What every page has: a toolbar with the machine's state, an empty state, and keeping up with the machine.
import './icons.css';
import './page.css';
import { durationText } from '../../core/isa/numbers';
import type { Status } from '../../debugger/views/protocol';
import type { PageCommand } from '../../extension/views/page-messages';
import { button, icon, make, setText } from './dom';
import { connect, runCommand } from './host';

export interface EmptyState {
  readonly icon: string;
  readonly title: string;
  readonly text: string;
  /** A launch setting that would help. */
  readonly setting?: string;
  readonly actions?: readonly (readonly [label: string, command: PageCommand])[];
}

export interface View {
  readonly tools: readonly HTMLElement[];
  readonly content: HTMLElement;
  /** Shown while there is no machine. */
  readonly withoutMachine: EmptyState;
  /** It goes on showing a run that has ended. */
  readonly outlivesRun?: boolean;
  readonly isPerProcessor?: boolean;
  /** Another run or processor is about to be shown. */
  reset?(): void;
  /** Asks the machine, and shows the answer. */
  update(): Promise<{ status: Status; empty?: EmptyState }>;
}

export const START_DEBUGGING = ['Start Debugging', 'debug'] as const;

const STATE_NAMES = { running: 'Running', paused: 'Paused', halted: 'Halted', ended: 'Ended' };

function emptyContent({ icon: name, title, text, setting, actions = [] }: EmptyState): Node[] {
  const buttons = actions.map(([label, command], place) =>
    button(
      { class: place === 0 ? 'primary' : 'secondary' },
      () => {
        runCommand(command);
      },
      label,
    ),
  );
  return [
    icon(name),
    make('h1', {}, title),
    make('p', {}, text),
    ...(setting === undefined ? [] : [make('code', {}, setting)]),
    make('div', { class: 'actions' }, ...buttons),
  ];
}

export class Page {
  private readonly processors = make(
    'select',
    { 'aria-label': 'Processor', hidden: '' },
    make('option', {}, 'Processor 1'),
    make('option', {}, 'Processor 2'),
  );
  private readonly status = make('span', { class: 'status' });
  private readonly toolbar = make('header', { role: 'toolbar', 'aria-label': 'Tools', hidden: '' });
  private readonly problem = make('div', { class: 'problem', role: 'alert' });
  private readonly empty = make('section', { class: 'empty', hidden: '' });
  private view?: View;
  private shownEmpty?: EmptyState;
  private run?: string;
  private isUpdating = false;
  private isStale = false;

  get processor(): number {
    return this.processors.selectedIndex;
  }

  show(view: View): void {
    this.view = view;
    view.content.hidden = true;
    this.toolbar.append(this.processors, ...view.tools, this.status);
    document.body.append(this.toolbar, this.problem, view.content, this.empty);
    this.processors.addEventListener('change', () => {
      view.reset?.();
      this.refresh();
    });
    connect(({ run, isLive }) => {
      const shown = isLive || view.outlivesRun ? run : undefined;
      if (shown !== this.run) {
        this.processors.selectedIndex = 0;
        this.complain('');
        view.reset?.();
      }
      this.run = shown;
      this.refresh();
    });
  }

  /** One update at a time, however often it is called. */
  readonly refresh = (): void => {
    this.isStale = true;
    if (!this.isUpdating) void this.catchUp();
  };

  /** Does what the user asked for, and shows why if it fails. Resolves to whether it worked. */
  async attempt(action: Promise<unknown>): Promise<boolean> {
    try {
      await action;
      this.complain('');
      return true;
    } catch (error) {
      this.complain((error as Error).message);
      return false;
    } finally {
      this.refresh();
    }
  }

  complain(message: string): void {
    setText(this.problem, message);
  }

  private async catchUp(): Promise<void> {
    this.isUpdating = true;
    while (this.isStale && this.view) {
      this.isStale = false;
      const { view, run } = this;
      if (run === undefined) this.present(view, undefined, view.withoutMachine);
      else
        await view.update().then(
          ({ status, empty }) => {
            this.present(view, status, empty);
          },
          (error: unknown) => {
            // A question that the end of its run has cut off is no fault.
            if (!this.isStale) this.complain((error as Error).message);
          },
        );
    }
    this.isUpdating = false;
  }

  private present(view: View, status: Status | undefined, empty: EmptyState | undefined): void {
    this.toolbar.hidden = !status;
    view.content.hidden = empty !== undefined;
    this.empty.hidden = !empty;
    if (empty && empty !== this.shownEmpty) this.empty.replaceChildren(...emptyContent(empty));
    this.shownEmpty = empty;
    for (const tool of view.tools) tool.hidden = empty !== undefined;
    if (!status) return;
    this.processors.hidden = !view.isPerProcessor || status.processors === 1;
    this.status.dataset.state = status.state;
    setText(this.status, `${STATE_NAMES[status.state]} at ${durationText(status.time)}`);
  }
}
