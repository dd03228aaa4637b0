// One program unit as assembly: its code, the table by which an error finds its line, its data, and its variables
// for the debugger.
import { signatureNamed } from '../../assembler/operations';
import { hex } from '../../isa/numbers';
import type { Item, Mark, Step } from '../codegen/machine-code';
import { placeText } from '../ir/print';
import type { LoweredUnit } from '../lower/unit';
import type { FortranOptions } from '../options';
import { isCheck, withoutStrandedChecks, writeCheck } from './checks';
import { writeArea, writeDatum } from './data';
import { inlineRewriter } from './inline';
import type { SourceComments } from './source-comments';
import { ValuePlaces } from './value-places';
import { describeOptions, describeVariables, isChecked, variablesOf } from './variables';
import { quoted, type Writer } from './writer';

/** The library looks forward from a failing address for this word, followed by its own address. */
const TRACEBACK_MARK = 0xf0f0;
const TRACEBACK = '._TRACE';

/** A floating-point instruction, or a call of anything but the user's own routines. */
const mayFail = ({ mnemonic, operand }: Step): boolean =>
  mnemonic.startsWith('F') ||
  (mnemonic === 'BLM' && /^(?!F\$(STOP|START)$)[FILRDC]\$/.test(operand?.label ?? ''));

export class RoutineWriter {
  /** The labels that its code and data refer to. */
  readonly references = new Set<string>();
  private readonly labels = new Map<Mark, string>();
  private readonly rows: { label: string; line: number }[] = [];
  private readonly name: string;

  constructor(
    private readonly lowered: LoweredUnit,
    private readonly items: readonly Item[],
    private readonly writer: Writer,
    private readonly comments: SourceComments,
    private readonly options: FortranOptions,
  ) {
    const { unit, label } = lowered;
    this.name = unit.name ?? (unit.kind === 'program' ? 'MAIN' : label);
    for (const item of items)
      if ('mark' in item && item.mark.label === undefined)
        this.labels.set(item.mark, `._L${this.labels.size + 1}`);
  }

  write(): void {
    const { writer, comments, lowered } = this;
    const { unit, label } = lowered;
    const [heading] = unit.statements;
    writer.origin = heading?.range;
    writer.line('');
    if (heading)
      comments.copyThrough(
        unit.name === undefined && unit.kind === 'program'
          ? { ...heading.range, lastLine: heading.range.line - 1 }
          : heading.range,
      );
    // Without its colon, a routine named SUM or END would be taken for an operation.
    writer.line(signatureNamed(label) ? `${label}:` : label);
    writer.operation('ROUTINE', [this.name, ...describeOptions(this.options)].map(quoted).join());
    this.writeCode();
    const end = unit.statements.at(-1)?.range ?? unit.range;
    comments.copyThrough(end);
    // An END may have no code, but it keeps a breakpoint from moving down into the next routine.
    if (this.options.isDebugged) comments.enter({ range: end, isMoved: true });
    describeVariables(lowered, this.options, writer);
    writer.operation('ENDROUTINE');
    this.writeTraceback();
    this.writeData();
  }

  private labelOf(mark: Mark): string {
    return mark.label ?? this.labels.get(mark) ?? '';
  }

  private writeCode(): void {
    const { writer } = this;
    let rewrite: ReturnType<typeof inlineRewriter> | undefined;
    let marks: Mark[] = [];
    // An entry's code takes the arguments, so the debugger is not to stop before it has run.
    const entries = new Set(
      this.lowered.unit.statements.flatMap(({ body, range }) =>
        body.kind === 'entry' && (body.symbol ?? this.lowered.unit.name) !== undefined ? range : [],
      ),
    );
    const writeMarks = () => {
      for (const mark of marks) {
        // An ordinary label would end the scope of the routine's local ones.
        if (!mark.isEntry) writer.mark(this.labelOf(mark));
        else if (mark.label !== this.lowered.label) writer.equate(this.labelOf(mark), '$');
      }
    };
    const { lowered, options } = this;
    const places = new ValuePlaces(lowered, variablesOf(lowered), options.isDebugged === true, writer);
    const items = isChecked(options)
      ? withoutStrandedChecks(this.items)
      : this.items.filter((item) => !isCheck(item));
    for (const item of items) {
      if ('mark' in item) {
        marks.push(item.mark);
        continue;
      }
      const isEntry = entries.has(item.origin.range);
      if (isEntry) this.comments.copyThrough(item.origin.range);
      this.comments.enter(isEntry ? { ...item.origin, isMoved: true } : item.origin);
      places.enter(item);
      if (item.check) {
        writeCheck(item, this.comments.textOf, writer);
        continue;
      }
      writeMarks();
      if (mayFail(item))
        this.addRow(
          item,
          marks.findLast(({ isEntry }) => !isEntry),
        );
      marks = [];
      if (!item.lines) this.writeStep(item);
      writer.endLabel();
      for (const { text, range } of item.lines ?? []) {
        rewrite ??= inlineRewriter(this.lowered.unit);
        writer.origin = range;
        writer.line(rewrite(text));
      }
    }
    writeMarks();
    const last = this.items.at(-1);
    if (last && ('mark' in last || last.mnemonic === 'BLM')) writer.operation('HLT', '', 'never reached');
  }

  private addRow({ origin }: Step, mark: Mark | undefined): void {
    const { rows } = this;
    const line = origin.range.line + 1;
    if (rows.at(-1)?.line === line) return;
    const label = mark ? this.labelOf(mark) : `._E${rows.length + 1}`;
    if (!mark) this.writer.mark(label);
    rows.push({ label, line });
  }

  private writeStep({ mnemonic, fields = [], operand, targets = [], table, comment }: Step): void {
    const operation = [
      mnemonic + (operand?.isIndirect ? '*' : ''),
      ...fields.map((field) => (typeof field === 'number' ? `R${field}` : field)),
    ];
    const operands = [
      ...(operand ? [operand.isBits ? hex(operand.offset) : placeText(operand)] : []),
      ...(operand?.index === undefined ? [] : [`R${operand.index}`]),
      ...targets.map((target) => this.labelOf(target)),
    ];
    if (operand?.label !== undefined) this.references.add(operand.label);
    this.writer.operation(operation.join(), operands.join(), comment);
    if (table)
      this.writer.list(
        'DFC',
        table.map((target) => this.labelOf(target)),
      );
  }

  private writeTraceback(): void {
    const { writer, rows } = this;
    if (rows.length === 0) return;
    writer.mark(TRACEBACK);
    writer.operation(
      'DFC',
      [hex(TRACEBACK_MARK), TRACEBACK, this.lowered.label, rows.length].join(),
      'the lines for error messages',
    );
    writer.list(
      'DFC',
      rows.map(({ label, line }) => `${label},${line & 0xffff}`),
    );
    writer.operation('DFC', `${quoted(this.name)},0`);
  }

  private writeData(): void {
    const { writer, references } = this;
    const { unit, storage } = this.lowered;
    for (const label of references) {
      const datum = storage.data.get(label);
      for (const place of datum?.kind === 'arguments' ? datum.addresses : [])
        if (place?.label !== undefined) references.add(place.label);
    }
    // The debugger and INLINE may name a dummy argument or a FORMAT that the code does not.
    for (const [label, datum] of storage.data)
      if (references.has(label) || datum.kind === 'format' || !label.startsWith('._'))
        writeDatum(label, datum, writer);
    for (const area of unit.areas) writeArea(area, isChecked(this.options), writer);
  }
}
