// What the manifest declares for running and debugging.
import { LAUNCH_SCHEMAS } from '../schemas';
import { TEST_LAUNCH_SCHEMAS } from './testing';

export const DEBUGGING = {
  commands: [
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
    commandPalette: [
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
  breakpoints: [
    {
      language: 'modcomp',
    },
  ],
  debuggers: [
    {
      type: 'modcomp',
      label: 'MODCOMP III',
      languages: ['modcomp'],
      runtime: 'node',
      program: './dist/modcomp.js',
      args: ['dap'],
      configurationAttributes: {
        launch: {
          properties: {
            ...LAUNCH_SCHEMAS,
            ...TEST_LAUNCH_SCHEMAS,
            program: {
              type: 'string',
              description:
                'The source or object to run. With "fill" it is optional, and gives only source and symbols.',
              default: '${file}',
            },
            stopOnEntry: {
              type: 'boolean',
              description: 'Stop before the first instruction.',
              default: false,
            },
            switches: {
              type: ['integer', 'string'],
              description: 'The switch register, R0: a number, or text such as "#00FF".',
              default: 0,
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
            second: {
              type: 'string',
              description: "The assembly source for a III/70's second processor.",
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
