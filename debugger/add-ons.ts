import type { MakeAddOn } from './add-on';
import { executiveAddOn } from './executive/add-on';
import { Views } from './views/add-on';

export const ADD_ONS: readonly MakeAddOn[] = [(context) => new Views(context), executiveAddOn];
