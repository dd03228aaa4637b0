// Checks the server's messages against metaModel.json, the Language Server Protocol's published description of itself.
// No npm package has that file, so the check is made only when MODCOMP_LSP_MODEL names a copy.
import fs from 'node:fs';

const { MODCOMP_LSP_MODEL } = process.env;
const model = MODCOMP_LSP_MODEL && JSON.parse(fs.readFileSync(MODCOMP_LSP_MODEL, 'utf8'));

const isObject = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);
const isUri = (value) => typeof value === 'string' && URL.canParse(value);
const BASE_TYPES = {
  string: (value) => typeof value === 'string',
  boolean: (value) => typeof value === 'boolean',
  decimal: (value) => typeof value === 'number',
  integer: (value) => Number.isInteger(value) && value >= -(2 ** 31) && value < 2 ** 31,
  uinteger: (value) => Number.isInteger(value) && value >= 0 && value < 2 ** 31,
  null: (value) => value === null,
  URI: isUri,
  DocumentUri: isUri,
};

const named = (list, wanted) => list.find(({ name }) => name === wanted);

function propertiesOf(name) {
  const { properties, extends: bases = [], mixins = [] } = named(model.structures, name);
  return [...properties, ...[...bases, ...mixins].flatMap((base) => propertiesOf(base.name))];
}

function objectFaults(value, properties, at) {
  if (!isObject(value)) return [`${at} is not an object`];
  const missing = properties.filter(({ name, optional }) => !optional && !(name in value));
  return [
    ...missing.map(({ name }) => `${at} lacks ${name}`),
    ...Object.entries(value).flatMap(([name, each]) => {
      const property = named(properties, name);
      return property ? faults(each, property.type, `${at}.${name}`) : `${at}.${name} is not in the protocol`;
    }),
  ];
}

function faults(value, type, at) {
  const unless = (holds, wanted) => (holds ? [] : [`${at} is ${JSON.stringify(value)}, not ${wanted}`]);
  const inEach = (values, typeOf) => values.flatMap((each, n) => faults(each, typeOf(n), `${at}[${n}]`));
  switch (type.kind) {
    case 'base':
      return unless(BASE_TYPES[type.name](value), type.name);
    case 'stringLiteral':
      return unless(value === type.value, type.value);
    case 'array':
      return Array.isArray(value) ? inEach(value, () => type.element) : unless(false, 'an array');
    case 'tuple':
      return Array.isArray(value) && value.length === type.items.length
        ? inEach(value, (n) => type.items[n])
        : unless(false, 'a tuple');
    case 'map':
      return isObject(value)
        ? [...inEach(Object.keys(value), () => type.key), ...inEach(Object.values(value), () => type.value)]
        : unless(false, 'a map');
    case 'or': {
      const attempts = type.items.map((item) => faults(value, item, at));
      return attempts.some(({ length }) => length === 0) ? [] : attempts.flat();
    }
    case 'literal':
      return objectFaults(value, type.value.properties, at);
    case 'reference': {
      const [alias, enumeration] = [
        named(model.typeAliases, type.name),
        named(model.enumerations, type.name),
      ];
      if (alias) return faults(value, alias.type, at);
      if (!enumeration) return objectFaults(value, propertiesOf(type.name), at);
      if (enumeration.supportsCustomValues) return faults(value, enumeration.type, at);
      return unless(
        enumeration.values.some((each) => each.value === value),
        type.name,
      );
    }
    default:
      throw new Error(`The model has a type of kind ${type.kind}, which is not checked here.`);
  }
}

/** What is wrong with a message's `params` or `result`, or with the `registrationOptions` of a method. */
export function protocolFaults(method, part, value) {
  if (!model || method.startsWith('modcomp/')) return [];
  const type = [...model.requests, ...model.notifications].find((each) => each.method === method)?.[part];
  if (type) return faults(value, type, `${method} ${part}`);
  return value === undefined ? [] : [`${method} has no ${part} in the protocol`];
}
