// What the manifest declares for job decks and volumes.
import { CARD_COLUMNS } from '../../core/media/card-code';
import { FORTRAN, JOB, MODCOMP } from '../../extension/identifiers';
import {
  BROWSE_VOLUME,
  CLOSE_VOLUME,
  HAS_VOLUMES,
  IMAGE_ENDINGS,
  VOLUME_ITEM,
  VOLUME_TREE,
} from '../../extension/volumes/catalogue';
import { DECK_ENDING } from '../../host/languages';
import { CONTROL_COLUMNS } from '../../server/job/commands';

const IN_DECK = `resourceLangId == ${JOB}`;
const ON_IMAGE = `!explorerResourceIsFolder && resourceExtname =~ /^\\.(${IMAGE_ENDINGS.join('|')})$/i`;
const LAUNCHES = ['modcomp.debug', 'modcomp.run'].map((command) => ({ command, when: IN_DECK }));

export const DECK_LAUNCH_SCHEMAS = {
  disc: {
    type: 'string',
    description:
      'For a deck: the volume that has the system, and keeps what the jobs save. Without it, a new one lasts for the run.',
  },
  tape: { type: 'string', description: 'For a deck: a system tape, to run without a disc.' },
  source: {
    type: 'string',
    description:
      'For a deck: the source of a batch system with foreground tasks, to run in place of the shipped one.',
  },
};

export const BATCH = {
  languages: [
    {
      id: JOB,
      aliases: ['MODCOMP Job Deck'],
      extensions: [DECK_ENDING],
      configuration: './syntaxes/job-configuration.json',
      icon: { light: './media/source.svg', dark: './media/source.svg' },
    },
  ],
  grammars: [
    {
      language: JOB,
      scopeName: `source.${JOB}`,
      path: './syntaxes/job.tmLanguage.json',
      embeddedLanguages: Object.fromEntries(
        [MODCOMP, FORTRAN].map((id) => [`meta.embedded.block.${id}`, id]),
      ),
    },
  ],
  configurationDefaults: {
    [`[${JOB}]`]: {
      'editor.rulers': [CONTROL_COLUMNS, CARD_COLUMNS],
      // The card reader's tab stops.
      'editor.tabSize': 8,
      'editor.detectIndentation': false,
      'editor.acceptSuggestionOnEnter': 'off',
      'editor.wordBasedSuggestions': 'off',
      'editor.guides.indentation': false,
    },
  },
  commands: [
    { command: BROWSE_VOLUME, title: 'Browse Volume…', category: 'MODCOMP' },
    { command: CLOSE_VOLUME, title: 'Close Volume', category: 'MODCOMP', icon: '$(close)' },
  ],
  views: { explorer: [{ id: VOLUME_TREE, name: 'MODCOMP Volumes', icon: '$(database)', when: HAS_VOLUMES }] },
  menus: {
    'editor/title/run': LAUNCHES.map((launch, place) => ({ ...launch, group: `navigation@${place + 1}` })),
    'explorer/context': [{ command: BROWSE_VOLUME, when: ON_IMAGE, group: 'navigation' }],
    'view/item/context': ['inline', 'volume'].map((group) => ({
      command: CLOSE_VOLUME,
      when: `view == ${VOLUME_TREE} && viewItem == ${VOLUME_ITEM}`,
      group,
    })),
    commandPalette: [...LAUNCHES, { command: CLOSE_VOLUME, when: 'false' }],
  },
};
