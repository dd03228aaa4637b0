// What the manifest declares for the views of the machine. None of it shows until the extension is in use.
import { IN_SOURCE } from '../../extension/identifiers';
import {
  HAS_MACHINE,
  IN_USE,
  MACHINE_TREE,
  PAGES,
  PRINTOUTS,
  tabIcons,
} from '../../extension/views/catalogue';

const SHOW = [
  PAGES.panel,
  PAGES.interrupts,
  PAGES.memory,
  ...Object.values(PRINTOUTS),
  PAGES.plot,
  PAGES.analog,
];
const SUBMENU = 'modcomp.views';
/** A printout is a text document, whose tab takes its icon from its language. */
const PRINTOUT_LANGUAGE = 'modcomp-printout';

const COMMANDS = [
  ...SHOW.map(({ command, title, icon }) => ({
    command,
    title: `Show ${title}`,
    icon: `$(${icon})`,
    when: IN_USE,
  })),
  { command: 'modcomp.startEmptyMachine', title: 'Power On an Empty Machine', when: IN_USE },
  { command: 'modcomp.mount', title: 'Mount Medium…', icon: '$(folder-opened)', when: HAS_MACHINE },
  { command: 'modcomp.unmount', title: 'Unmount Medium…', icon: '$(close)', when: HAS_MACHINE },
  { command: 'modcomp.exportTrace', title: 'Export Timeline for Perfetto…', when: IN_USE },
  { command: 'modcomp.savePlot', title: 'Save Plot as SVG…', when: IN_USE },
];

export const VIEWS = {
  commands: COMMANDS.map(({ command, title, icon }) => ({ command, title, category: 'MODCOMP', icon })),
  languages: [
    {
      id: PRINTOUT_LANGUAGE,
      aliases: ['MODCOMP Printout'],
      filenames: Object.values(PRINTOUTS).map(({ title }) => title),
      icon: tabIcons('printer'),
    },
  ],
  // The paper gets the whole width of its editor.
  configurationDefaults: {
    [`[${PRINTOUT_LANGUAGE}]`]: {
      'editor.lineNumbers': 'off',
      'editor.glyphMargin': false,
      'editor.folding': false,
      'editor.minimap.enabled': false,
      'editor.guides.indentation': false,
      'editor.occurrencesHighlight': 'off',
    },
  },
  views: {
    debug: [
      {
        id: MACHINE_TREE,
        name: 'MODCOMP Machine',
        icon: '$(circuit-board)',
        when: HAS_MACHINE,
        visibility: 'collapsed',
      },
    ],
  },
  submenus: [{ id: SUBMENU, label: 'Show the Machine', icon: '$(circuit-board)' }],
  menus: {
    commandPalette: COMMANDS.map(({ command, when }) => ({ command, when })),
    'editor/title': [
      {
        submenu: SUBMENU,
        when: `${IN_SOURCE} || activeWebviewPanelId == modcomp.view`,
        group: 'navigation',
      },
    ],
    [SUBMENU]: SHOW.map(({ command }, place) => ({
      command,
      group: `${place < 3 ? '1_processor' : '2_devices'}@${place}`,
    })),
    'view/item/context': ['inline', 'media'].flatMap((group) => [
      { command: 'modcomp.mount', when: `view == ${MACHINE_TREE} && viewItem =~ /Drive$/`, group },
      { command: 'modcomp.unmount', when: `view == ${MACHINE_TREE} && viewItem == loadedDrive`, group },
    ]),
  },
};
