// Estimates the memory that a changing set of objects keeps alive, counting what they share only once.

/** An object with its entry here, and one of its fields. These come within a tenth of Node 20's live heap. */
const OBJECT_BYTES = 200;
const FIELD_BYTES = 10;

interface Entry {
  holders: number;
  bytes: number;
  /** How many of its fields have been counted, since a reel's list of records grows in place. */
  fields: number;
}

function fieldsOf(object: object): readonly unknown[] {
  if (Array.isArray(object)) return object;
  return ArrayBuffer.isView(object) ? [object.buffer] : Object.values(object);
}

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

export class Ledger {
  bytes = 0;
  private readonly entries = new Map<object, Entry>();

  /** The object must have no cycles, and must not change except by appending to a list. */
  hold(object: unknown): void {
    if (!isObject(object)) return;
    let entry = this.entries.get(object);
    if (entry && !Array.isArray(object)) {
      entry.holders++;
      return;
    }
    if (!entry) {
      entry = { holders: 0, bytes: 0, fields: 0 };
      this.entries.set(object, entry);
      this.charge(entry, OBJECT_BYTES + (object instanceof ArrayBuffer ? object.byteLength : 0));
    }
    entry.holders++;
    const fields = fieldsOf(object);
    this.charge(entry, FIELD_BYTES * (fields.length - entry.fields));
    while (entry.fields < fields.length) this.hold(fields[entry.fields++]);
  }

  release(object: unknown): void {
    if (!isObject(object)) return;
    const entry = this.entries.get(object);
    if (!entry || --entry.holders > 0) return;
    this.entries.delete(object);
    this.bytes -= entry.bytes;
    const fields = fieldsOf(object);
    for (let at = 0; at < entry.fields; at++) this.release(fields[at]);
  }

  private charge(entry: Entry, bytes: number): void {
    entry.bytes += bytes;
    this.bytes += bytes;
  }
}
