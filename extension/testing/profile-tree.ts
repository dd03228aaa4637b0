// The profile as a tree: by interrupt level and chain of calls, by routine, and by line.
import path from 'node:path';
import * as vscode from 'vscode';
import { durationText } from '../../core/isa/numbers';
import { type Branch, type LineTime, type Profile, type Routine, shareText } from '../../core/profile/report';
import { briefDuration, countText } from './labels';

const MOST_LINES = 100;

interface Row {
  /** Tells it from its siblings, so that it stays open while the figures change. */
  readonly key: string;
  readonly label: string;
  readonly icon?: string;
  readonly description?: string;
  readonly tooltip?: string;
  readonly place?: { readonly file?: string; readonly line?: number };
  readonly isOpen?: boolean;
  readonly children?: () => Row[];
}

const timeText = (time: number, profile: Profile) => `${shareText(time, profile)} · ${briefDuration(time)}`;

function routineRow(routine: Routine, time: number, profile: Profile, [one, many] = ['call', 'calls']): Row {
  const { name, file, line, self, total, calls } = routine;
  const count = calls > 0 ? ` · ${countText(calls, profile)} ${calls === 1 ? one : many}` : '';
  return {
    key: `${name} ${line ?? 0} ${file ?? ''}`,
    label: name,
    icon: 'symbol-function',
    description: timeText(time, profile) + count,
    tooltip: `${name}${count}\nOwn time: ${durationText(self)}\nWith its calls: ${durationText(total)}`,
    place: routine,
  };
}

function branchRow(branch: Branch, profile: Profile, isLevel = false): Row {
  const { children, total } = branch;
  return {
    ...(isLevel
      ? {
          ...routineRow(branch, total, profile, ['entry', 'entries']),
          icon: branch.calls > 0 ? 'zap' : 'circle-outline',
          tooltip: undefined,
        }
      : routineRow(branch, total, profile)),
    children: children.length > 0 ? () => children.map((each) => branchRow(each, profile)) : undefined,
  };
}

function lineRow(entry: LineTime, profile: Profile): Row {
  const { file, line, nanoseconds, count, isCall } = entry;
  return {
    key: `${line} ${file}`,
    label: `${path.basename(file)}:${line}`,
    icon: 'list-flat',
    description: `${timeText(nanoseconds, profile)} · ${countText(count, profile)}×${isCall ? ' · macro call' : ''}`,
    place: entry,
  };
}

function topRows(profile: Profile): Row[] {
  const { levels, routines, lines, nanoseconds } = profile;
  const group = (label: string, description: string, children: () => Row[], isOpen = true) => ({
    key: label,
    label,
    description,
    children,
    isOpen,
  });
  return [
    group('Levels', `${briefDuration(nanoseconds)} of simulated time`, () =>
      levels.map((each) => branchRow(each, profile, true)),
    ),
    group('Routines', 'by their own time', () =>
      routines.map((each) => routineRow(each, each.self, profile)),
    ),
    group(
      'Lines',
      lines.length > MOST_LINES ? `the ${MOST_LINES} that take longest` : 'by their time',
      () => lines.slice(0, MOST_LINES).map((each) => lineRow(each, profile)),
      false,
    ),
  ];
}

export class ProfileTree implements vscode.TreeDataProvider<Row> {
  private readonly changed = new vscode.EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changed.event;
  private profile?: Profile;

  show(profile: Profile | undefined): void {
    this.profile = profile;
    this.changed.fire(undefined);
  }

  getChildren(parent?: Row): Row[] {
    const rows = parent ? parent.children?.() : this.profile && topRows(this.profile);
    const seen = new Map<string, number>();
    // Both processors may run a routine of one name and place.
    return (rows ?? []).map((row) => {
      const repeats = seen.get(row.key) ?? 0;
      seen.set(row.key, repeats + 1);
      return { ...row, key: `${parent?.key ?? ''}/${row.key}/${repeats}` };
    });
  }

  getTreeItem({
    key,
    label,
    icon,
    description,
    tooltip,
    place = {},
    isOpen,
    children,
  }: Row): vscode.TreeItem {
    const { None, Collapsed, Expanded } = vscode.TreeItemCollapsibleState;
    const { file, line = 1 } = place;
    const selection = new vscode.Range(line - 1, 0, line - 1, 0);
    const item = new vscode.TreeItem(label, !children ? None : isOpen ? Expanded : Collapsed);
    return Object.assign(item, {
      id: key,
      description,
      tooltip: tooltip ?? `${label} · ${description ?? ''}`,
      iconPath: icon && new vscode.ThemeIcon(icon),
      command:
        file === undefined
          ? undefined
          : {
              title: 'Go to Source',
              command: 'vscode.open',
              arguments: [vscode.Uri.file(file), { selection }],
            },
    });
  }
}
