// What the manifest declares for running and debugging.
import { DECK_LANGUAGE } from '../../debugger/batch/settings';
import { MANUAL_VIEW_TYPE } from '../../extension/help/catalogue';
import { IN_PAST, RETURN_TO_PRESENT, SOURCE_LANGUAGES, START_FROM_VIEW } from '../../extension/identifiers';
import { PRINTOUT_SCHEME, VIEW_TYPE } from '../../extension/views/catalogue';
import { LANGUAGES } from '../../host/languages';
import { LAUNCH_SCHEMAS } from '../schemas';
import { DECK_LAUNCH_SCHEMAS } from './batch';
import { TEST_LAUNCH_SCHEMAS } from './testing';

const MACHINE_COMMANDS = Object.entries({
  raiseInterrupt: 'Raise Interrupt…',
  failPower: 'Fail Power',
  injectParityError: 'Inject Parity Error…',
  setSpeed: 'Set Speed…',
  saveMachine: 'Save Machine…',
}).map(([id, title]) => ({ command: `modcomp.${id}`, title, category: 'MODCOMP' }));

const IN_VIEW = [VIEW_TYPE, MANUAL_VIEW_TYPE].map((type) => `activeWebviewPanelId == ${type}`).join(' || ');
const IDLE_IN_VIEW = `debugState == inactive && (${IN_VIEW} || resourceScheme == ${PRINTOUT_SCHEME})`;

export const DEBUGGING = {
  commands: [
    ...MACHINE_COMMANDS,
    { command: RETURN_TO_PRESENT, title: 'Return to Present', category: 'MODCOMP', icon: '$(history)' },
    { command: 'modcomp.debugSavedMachine', title: 'Debug Saved Machine…', category: 'MODCOMP' },
    {
      command: 'modcomp.run',
      title: 'Run File',
      category: 'MODCOMP',
      icon: '$(play)',
    },
    {
      command: 'modcomp.debug',
      title: 'Debug File',
      category: 'MODCOMP',
      icon: '$(debug-alt)',
    },
  ],
  menus: {
    'editor/title/run': [
      {
        command: 'modcomp.debug',
        when: 'resourceLangId == modcomp',
        group: 'navigation@1',
      },
      {
        command: 'modcomp.run',
        when: 'resourceLangId == modcomp',
        group: 'navigation@2',
      },
    ],
    'debug/toolBar': [{ command: RETURN_TO_PRESENT, when: IN_PAST, group: 'navigation@57' }],
    'explorer/context': [
      { command: 'modcomp.debugSavedMachine', when: 'resourceExtname == .mcsnap', group: 'navigation' },
    ],
    commandPalette: [
      { command: RETURN_TO_PRESENT, when: IN_PAST },
      ...MACHINE_COMMANDS.map(({ command }) => ({ command, when: 'inDebugMode && debugType == modcomp' })),
      {
        command: 'modcomp.debug',
        when: 'resourceLangId == modcomp',
      },
      {
        command: 'modcomp.run',
        when: 'resourceLangId == modcomp',
      },
    ],
  },
  keybindings: [
    { command: START_FROM_VIEW, key: 'f5', when: IDLE_IN_VIEW },
    { command: START_FROM_VIEW, key: 'ctrl+f5', args: true, when: IDLE_IN_VIEW },
  ],
  breakpoints: [
    {
      language: 'modcomp',
    },
  ],
  debuggers: [
    {
      type: 'modcomp',
      label: 'MODCOMP III',
      languages: SOURCE_LANGUAGES,
      runtime: 'node',
      program: './dist/modcomp.js',
      args: ['dap'],
      configurationAttributes: {
        launch: {
          properties: {
            ...LAUNCH_SCHEMAS,
            ...TEST_LAUNCH_SCHEMAS,
            ...DECK_LAUNCH_SCHEMAS,
            program: {
              type: 'string',
              description:
                'The job deck, source or object to run. A source or an object stands for the program that lists it in modcomp.json. With "fill" or "snapshot" it is optional, and gives only source and symbols.',
              default: '${file}',
            },
            stopOnEntry: {
              type: 'boolean',
              description: 'Stop before the first instruction, or in FORTRAN the first statement.',
              default: false,
            },
            justMyCode: {
              type: 'boolean',
              description:
                'In a program with FORTRAN, step over the shipped library and leave it out of the call stack.',
              default: true,
            },
            language: {
              enum: [...LANGUAGES, DECK_LANGUAGE],
              description: 'The language of "program", if its ending does not tell.',
            },
            console: {
              enum: ['terminal', 'debugConsole'],
              description: 'Where the console Teletype appears.',
              default: 'terminal',
            },
            cwd: {
              type: 'string',
              description: 'The folder that relative paths start from.',
              default: '${workspaceFolder}',
            },
            snapshot: { type: 'string', description: 'A saved machine to go on with.' },
            empty: {
              type: 'boolean',
              description: 'Start halted with no program, to work the machine from its panel.',
              default: true,
            },
            speed: {
              anyOf: [{ enum: ['auto', 'unthrottled', 'real'] }, { type: 'number', minimum: 1e-6 }],
              description:
                'A number is a multiple of the real pace. "auto" is the real pace while the clock is enabled, and otherwise unthrottled.',
              default: 'auto',
            },
            historyMegabytes: {
              type: 'number',
              minimum: 1,
              maximum: 2048,
              description: 'The memory that running backward may use.',
              default: 256,
            },
            fill: {
              type: ['integer', 'string'],
              description:
                'Boot from this device: 1 or 2 a disc, 3 or 4 a magnetic tape, 5 cards, 10 paper tape.',
              default: 10,
            },
          },
        },
      },
      initialConfigurations: [
        {
          type: 'modcomp',
          request: 'launch',
          name: 'Debug the open file',
          program: '${file}',
        },
      ],
      configurationSnippets: [
        {
          label: 'MODCOMP III: Launch',
          description: 'Assemble a file and debug it.',
          body: {
            type: 'modcomp',
            request: 'launch',
            name: '${1:Debug a program}',
            program: '^"\\${workspaceFolder}/${2:main.mcasm}"',
            stopOnEntry: false,
          },
        },
      ],
    },
  ],
};
