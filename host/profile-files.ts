// A profile as a .cpuprofile, which is the DevTools protocol's Profiler.Profile, and as tables of text.
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { durationText } from '../core/isa/numbers';
import {
  type Branch,
  byWork,
  type LineTime,
  type Profile,
  shareText,
  type Wait,
  waitingOf,
} from '../core/analysis/profile/report';
import { plainText } from '../core/assembler/tests/text-pattern';

const microseconds = (nanoseconds: number): number => Math.round(nanoseconds / 1000);

interface ProfileNode extends Pick<Branch, 'name' | 'file' | 'line' | 'self'> {
  /** By line number. */
  readonly lineTimes: readonly (readonly [line: string, nanoseconds: number])[];
  readonly children: readonly ProfileNode[];
}

/** A routine's waiting becomes a callee of its own, so that a viewer's self time is the routine's work. */
function nodeOf({ name, file, line, self, selfWork, lineTimes, children }: Branch): ProfileNode {
  const timesOf = (part: 'work' | 'waiting') =>
    Object.entries(lineTimes).flatMap(([at, times]) => (times[part] > 0 ? [[at, times[part]] as const] : []));
  const waiting = { name: '(waiting)', file, line, self: self - selfWork, lineTimes: timesOf('waiting') };
  const callees = [...children.map(nodeOf), ...(waiting.self > 0 ? [{ ...waiting, children: [] }] : [])];
  return { name, file, line, self: selfWork, lineTimes: timesOf('work'), children: callees };
}

/**
 * The samples are totals, and not in order of time. Each node is sampled at its start and at its end, because
 * readers differ on whether a sample stands for the time before it or after it.
 */
export function cpuProfileOf({ levels }: Profile): string {
  const nodes: object[] = [];
  const samples: number[] = [];
  const timeDeltas: number[] = [];
  const scripts = new Map<string | undefined, number>([[undefined, 0]]);
  let now = 0;
  const add = ({ name, file, line, self, children, lineTimes }: ProfileNode): number => {
    if (!scripts.has(file)) scripts.set(file, scripts.size);
    const callFrame = {
      functionName: name,
      scriptId: `${scripts.get(file) ?? 0}`,
      url: file === undefined ? '' : pathToFileURL(file).href,
      lineNumber: (line ?? 0) - 1,
      columnNumber: file === undefined ? -1 : 0,
    };
    const positionTicks = lineTimes.map(([at, time]) => ({
      line: Number(at),
      ticks: microseconds(time),
    }));
    const node = {
      id: nodes.length + 1,
      callFrame,
      hitCount: microseconds(self),
      positionTicks,
      children: [] as number[],
    };
    nodes.push(node);
    if (self > 0) {
      samples.push(node.id, node.id);
      timeDeltas.push(0, microseconds(now + self) - microseconds(now));
      now += self;
    }
    node.children = children.map(add);
    return node.id;
  };
  add({ name: '(root)', self: 0, children: levels.map(nodeOf), lineTimes: [] });
  return `${JSON.stringify({ nodes, startTime: 0, endTime: microseconds(now), samples, timeDeltas })}\n`;
}

/** All columns but the last are set flush right. */
function table(rows: readonly (readonly (string | number)[])[]): string {
  const widths =
    rows[0]?.map((_, column) =>
      rows.reduce((most, row) => Math.max(most, `${row[column] ?? ''}`.length), 0),
    ) ?? [];
  const cell = (value: string | number, column: number) =>
    column < widths.length - 1 ? `${value}`.padStart(widths[column] ?? 0) : value;
  return rows.map((row) => `${row.map(cell).join('  ')}\n`).join('');
}

const placeText = (file: string, line: number) => `${plainText(path.relative('.', file))}:${line}`;

function lineName({ file, line, isCall }: LineTime): string {
  return `${placeText(file, line)}${isCall ? ' (macro call)' : ''}`;
}

function waitName({ name, file, line, awaited }: Wait): string {
  const place = file === undefined || line === undefined ? '' : ` (${placeText(file, line)})`;
  return `${name}${place}${awaited === undefined ? '' : `, for ${awaited}`}`;
}

const timeCells = (part: number, whole: number) => [durationText(part), shareText(part, whole)];

/** Shares are of the whole run, waiting included. */
function allTimeTables({ nanoseconds: whole, levels, routines, lines }: Profile): string[] {
  const time = (part: number) => timeCells(part, whole);
  return [
    table([
      ['Time', 'Share', 'Entries', 'Level'],
      ...levels.map(({ total, calls, name }) => [...time(total), calls, name]),
    ]),
    table([
      ['Own time', 'Share', 'With calls', 'Share', 'Calls', 'Routine'],
      ...routines.map(({ self, total, calls, name }) => [...time(self), ...time(total), calls, name]),
    ]),
    table([
      ['Time', 'Share', 'Count', 'Line'],
      ...lines.map((each) => [...time(each.nanoseconds), each.count, lineName(each)]),
    ]),
  ];
}

/** The waits as shares of the run, and then the routines and lines as shares of the work. */
function waitingAndWorkTables(profile: Profile): string[] {
  const { waits, routines, lines } = profile;
  const work = (part: number) => timeCells(part, profile.work);
  return [
    table([
      ['Waiting', 'Share', 'Where'],
      ...waits.map((each) => [...timeCells(each.nanoseconds, profile.nanoseconds), waitName(each)]),
    ]),
    table([
      ['Own work', 'Of work', 'With calls', 'Of work', 'Calls', 'Routine'],
      ...byWork(routines, ({ selfWork }) => selfWork).map(({ selfWork, totalWork, calls, name }) => [
        ...work(selfWork),
        ...work(totalWork),
        calls,
        name,
      ]),
    ]),
    table([
      ['Work', 'Of work', 'Count', 'Line'],
      ...byWork(lines, (each) => each.work).map((each) => [...work(each.work), each.count, lineName(each)]),
    ]),
  ];
}

export function profileText(profile: Profile): string {
  const heading = `${durationText(profile.nanoseconds)} of simulated time\n`;
  if (profile.waits.length === 0) return [heading, ...allTimeTables(profile)].join('\n');
  const summary = `${durationText(profile.work)} of work and ${durationText(waitingOf(profile))} of waiting, which the last three tables show apart\n`;
  return [heading + summary, ...allTimeTables(profile), ...waitingAndWorkTables(profile)].join('\n');
}
