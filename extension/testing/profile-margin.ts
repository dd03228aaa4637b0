// A column beside the source: each line's count, time and share of the work, or the time that it waits.
import * as vscode from 'vscode';
import { type LineTime, type Profile, shareText } from '../../core/analysis/profile/report';
import { isSamePath } from '../../host/build-plan';
import { HEATS } from './catalogue';
import { briefDuration, countText } from './labels';

/** Ordinary blanks would collapse. */
const BLANK = '\u00a0';

function columnType(heat?: (typeof HEATS)[number]): vscode.TextEditorDecorationType {
  const tint = heat && new vscode.ThemeColor(heat.color);
  const isNotable = Boolean(heat?.least);
  return vscode.window.createTextEditorDecorationType({
    before: {
      backgroundColor: tint,
      color: new vscode.ThemeColor(isNotable ? 'editor.foreground' : 'descriptionForeground'),
      height: '100%',
      margin: '0 2ch 0 0',
    },
    overviewRulerColor: isNotable ? tint : undefined,
    overviewRulerLane: vscode.OverviewRulerLane.Center,
  });
}

/** The cells of each line, set flush right. */
function textsOf(lines: readonly LineTime[], profile: Profile): string[] {
  const timeText = (time: number) => briefDuration(time).replace(/ s$/, ' s ');
  const rows = lines.map(({ count, nanoseconds, work }) =>
    work > 0
      ? [`${countText(count, profile)}×`, timeText(work), shareText(work, profile.work)]
      : ['', timeText(nanoseconds), 'waiting'],
  );
  const widths = [0, 1, 2].map((column) =>
    rows.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0),
  );
  return rows.map((row) =>
    ` ${row.map((cell, column) => cell.padStart(widths[column] ?? 0)).join('  ')} `.replaceAll(' ', BLANK),
  );
}

export class ProfileMargin {
  private profile?: Profile;
  /** The figures of these files would stand on the wrong lines. */
  private readonly edited = new Set<string>();
  private readonly heated = HEATS.map(columnType);
  private readonly blank = columnType();
  private readonly listeners = [
    vscode.window.onDidChangeVisibleTextEditors(() => {
      this.draw();
    }),
    vscode.workspace.onDidChangeTextDocument(({ document: { uri }, contentChanges }) => {
      if (uri.scheme !== 'file' || contentChanges.length === 0 || this.edited.has(uri.fsPath)) return;
      this.edited.add(uri.fsPath);
      this.draw();
    }),
  ];

  show(profile: Profile | undefined): void {
    this.profile = profile;
    this.draw();
  }

  forgetEdits(): void {
    this.edited.clear();
  }

  dispose(): void {
    for (const each of [...this.heated, this.blank, ...this.listeners]) each.dispose();
  }

  private draw(): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const columns = this.columnsFor(editor.document);
      for (const type of [...this.heated, this.blank]) editor.setDecorations(type, columns.get(type) ?? []);
    }
  }

  private columnsFor({ uri, lineCount }: vscode.TextDocument): Map<unknown, vscode.DecorationOptions[]> {
    const { profile } = this;
    const columns = new Map(
      [...this.heated, this.blank].map((type) => [type as unknown, [] as vscode.DecorationOptions[]]),
    );
    if (!profile || uri.scheme !== 'file' || this.edited.has(uri.fsPath)) return columns;
    const paths = [...new Set(profile.lines.map(({ file }) => file))].filter((file) =>
      isSamePath(file, uri.fsPath),
    );
    const lines = profile.lines.filter(({ file }) => paths.includes(file));
    const texts = textsOf(lines, profile);
    const put = (type: unknown, line: number, contentText = '') =>
      columns
        .get(type)
        ?.push({ range: new vscode.Range(line, 0, line, 0), renderOptions: { before: { contentText } } });
    for (const [at, { line, work }] of lines.entries())
      put(
        work > 0 ? this.heated[HEATS.findIndex(({ least }) => work >= least * profile.work)] : this.blank,
        line - 1,
        texts[at],
      );
    const timed = new Set(lines.map(({ line }) => line - 1));
    const padding = BLANK.repeat(texts[0]?.length ?? 0);
    for (let line = 0; padding && line < lineCount; line++)
      if (!timed.has(line)) put(this.blank, line, padding);
    return columns;
  }
}
