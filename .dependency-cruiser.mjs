// The rules of docs/architecture.md for imports within the product.

/** Each of core's folders may import only those before it. */
const CORE_LAYERS = [
  'isa',
  'media',
  'machine',
  'devices',
  'system',
  'debug-info',
  'assembler',
  'fortran',
  'analysis',
];

const anyOf = (folders) => `^core/(${folders.join('|')})/`;

export default {
  forbidden: [
    ...CORE_LAYERS.slice(0, -1).map((folder, place) => ({
      name: `core-${folder}-imports-only-earlier-folders`,
      severity: 'error',
      from: { path: anyOf([folder]) },
      to: { path: '^core/', pathNot: anyOf(CORE_LAYERS.slice(0, place + 1)) },
    })),
    {
      name: 'core-folder-has-a-place-in-the-order',
      severity: 'error',
      from: {},
      to: { path: '^core/[^/]+/', pathNot: anyOf(CORE_LAYERS) },
    },
    {
      // The exceptions load a program, read what the user types, or serve the assembler's own tests and warnings.
      name: 'tools-read-debug-information-and-no-syntax-tree',
      severity: 'error',
      from: {
        path: '^(debugger|core/analysis)/',
        pathNot: [
          '^debugger/(debuggee|session|expressions|languages/assembly/watch)\\.ts',
          '^core/analysis/(mistakes/|assertion-checker|measurements)',
        ],
      },
      to: { path: '^core/assembler/', pathNot: '/(debug/index|listing|tests/text-pattern)\\.ts' },
    },
    {
      name: 'no-circle-of-values',
      severity: 'error',
      from: {},
      to: { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } },
    },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
  },
};
