// Checks the adapter's messages against the Debug Adapter Protocol. The npm package has the protocol's schema only as
// the declarations that are generated from it, so they are turned back into a schema here.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import Ajv from 'ajv';
import { createGenerator } from 'ts-json-schema-generator';

const load = createRequire(path.resolve('package.json'));
const { version } = load('@vscode/debugprotocol/package.json');
/** Making the schema takes seconds, and each test file is bundled with its own copy of this module. */
const CACHE = `out/debug-protocol-${version}.json`;

function schema() {
  if (!fs.existsSync(CACHE)) {
    const declarations = load.resolve('@vscode/debugprotocol/lib/debugProtocol.d.ts');
    const made = createGenerator({ path: declarations, skipTypeCheck: true, jsDoc: 'none' }).createSchema(
      '*',
    );
    fs.mkdirSync(path.dirname(CACHE), { recursive: true });
    // Every number in the protocol that the adapter sends is an integer.
    fs.writeFileSync(CACHE, JSON.stringify(made).replaceAll('"type":"number"', '"type":"integer"'));
  }
  return JSON.parse(fs.readFileSync(CACHE, 'utf8'));
}

let definitions, ajv;

function definitionNameOf({ type, command, event, success }) {
  const name = type === 'event' ? event : success ? command : 'error';
  const [own, general] = type === 'event' ? [`${name}Event`, 'Event'] : [`${name}Response`, 'Response'];
  const key = `DebugProtocol.${own[0].toUpperCase()}${own.slice(1)}`;
  if (key in definitions) return key;
  assert.match(name, /^modcomp\//, 'is neither in the protocol nor marked as our own');
  return `DebugProtocol.${general}`;
}

/** Throws if a response or an event is not as the protocol has it. Properties that it does not name are refused too. */
export function checkMessage(message) {
  if (!ajv) {
    ({ definitions } = schema());
    ajv = new Ajv({ strict: false }).addSchema({ definitions }, 'dap');
  }
  const name = definitionNameOf(message);
  const validate = ajv.getSchema(`dap#/definitions/${name}`);
  assert.ok(
    validate(message),
    `${name}: ${ajv.errorsText(validate.errors)} in ${JSON.stringify(message).slice(0, 500)}`,
  );
  // An acknowledgement's body is the general one, which may be anything, but some clients accept none.
  const isAcknowledgement =
    /^DebugProtocol\.\w+Response$/.test(name) && !Object.keys(definitions[name].properties.body).length;
  if (isAcknowledgement) assert.equal(message.body, undefined, `${name} has a body`);
}
