// npm run generate
import fs from 'node:fs';
import { generatedFiles } from './generated';

for (const [file, content] of Object.entries(generatedFiles())) fs.writeFileSync(file, content);
