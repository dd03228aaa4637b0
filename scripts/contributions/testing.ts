// What the manifest declares for profiles, building and getting started. Tests need nothing here.
import { FILL_MEDIA } from '../../core/assembler/images/fill-media';
import { IN_SOURCE } from '../../extension/identifiers';
import {
  BUILD_ENDINGS,
  HAS_PROFILE,
  HEATS,
  PROBLEM_MATCHER,
  PROFILE_VIEW,
  PROFILING,
} from '../../extension/testing/catalogue';
import { WALKTHROUGH } from './walkthrough';

const command = (name: string, title: string, more = {}) => ({
  command: `modcomp.${name}`,
  title,
  category: 'MODCOMP',
  ...more,
});
const path = (description: string) => ({ type: 'string', description });

export const TESTING = {
  commands: [
    command('getStarted', 'Get Started'),
    command('openManual', 'Open Manual', { icon: '$(book)' }),
    command('newProgram', 'New Program…', { shortTitle: 'MODCOMP Program' }),
    command('profile', 'Profile File', { icon: '$(dashboard)' }),
    command('profileExactly', 'Profile File Exactly'),
    command('exportProfile', 'Export Profile…', { icon: '$(save)', enablement: HAS_PROFILE }),
    command('clearProfile', 'Clear Profile', { icon: '$(clear-all)', enablement: HAS_PROFILE }),
  ],
  menus: {
    'file/newFile': [{ command: 'modcomp.newProgram', group: 'file' }],
    'editor/title/run': [{ command: 'modcomp.profile', when: IN_SOURCE, group: 'navigation@3' }],
    'view/title': ['exportProfile', 'clearProfile'].map((name, place) => ({
      command: `modcomp.${name}`,
      when: `view == ${PROFILE_VIEW}`,
      group: `navigation@${place}`,
    })),
    commandPalette: ['profile', 'profileExactly'].map((name) => ({
      command: `modcomp.${name}`,
      when: IN_SOURCE,
    })),
  },
  viewsContainers: {
    activitybar: [{ id: 'modcomp-profile', title: 'MODCOMP Profile', icon: '$(dashboard)' }],
  },
  views: {
    'modcomp-profile': [{ id: PROFILE_VIEW, name: 'MODCOMP Profile', icon: '$(dashboard)', when: PROFILING }],
  },
  viewsWelcome: [
    {
      view: PROFILE_VIEW,
      contents: [
        'See where the simulated time goes, by interrupt level, routine and line.',
        '[Profile the Open File](command:modcomp.profile)',
        'To profile while you debug, add "profile": "sampled" to a launch configuration.',
      ].join('\n'),
    },
  ],
  colors: HEATS.map(({ color, least, tint }) => ({
    id: color,
    description: `Behind the profile of a line that takes ${least ? `${100 * least}% of the time or more` : 'little time'}.`,
    defaults: { dark: tint, light: tint, highContrast: tint, highContrastLight: tint },
  })),
  taskDefinitions: [
    {
      type: 'modcomp',
      properties: {
        program: {
          ...path(
            'The source to assemble or compile; otherwise the open one. A module or an included file stands for its program, except in the format "module".',
          ),
          default: '${file}',
        },
        format: {
          type: 'string',
          enum: Object.keys(BUILD_ENDINGS),
          description:
            'A memory image, the program as a standard binary object, the one source as a module to link later, or a medium that FILL boots.',
          default: 'bin',
        },
        medium: {
          type: 'string',
          enum: Object.keys(FILL_MEDIA),
          description: 'The drive that a fill or a module is for.',
          default: 'reader',
        },
        output: path(
          `The file to write. Otherwise it is named after the program, with ${[...new Set(Object.values(BUILD_ENDINGS))].join(', ')} by its format.`,
        ),
        listing: path('Also write a listing here.'),
        map: path('Also write a link map here.'),
      },
      when: 'customExecutionSupported',
    },
  ],
  problemMatchers: [
    {
      name: PROBLEM_MATCHER,
      label: 'MODCOMP assembler and compiler',
      // The language server reports on open files, and replaces what has the same owner.
      owner: 'modcomp',
      source: 'modcomp',
      applyTo: 'closedDocuments',
      fileLocation: ['autoDetect', '${workspaceFolder}'],
      pattern: {
        regexp: '^(.+?):(\\d+):(\\d+): (error|warning): (.*)$',
        file: 1,
        line: 2,
        column: 3,
        severity: 4,
        message: 5,
      },
    },
  ],
  walkthroughs: [WALKTHROUGH],
};

export const TEST_LAUNCH_SCHEMAS = {
  test: { type: 'string', description: 'The name of a test in the program, to run in its place.' },
  profile: {
    type: ['string', 'boolean'],
    enum: ['sampled', true, false],
    enumDescriptions: [
      'Exact while that costs little, and then estimated from samples.',
      'Always exact. A program that runs flat out is slowed.',
      'No profile.',
    ],
    description: 'Count the simulated time of each line, routine and interrupt level.',
    default: 'sampled',
  },
};
