// `npm run dist`: installs what is missing, builds, and makes this system's installers in dist/.
import { attempt, buildIfStale, bundledNode, installPackages } from './setup.mjs';

const BUILDER = ['node_modules/electron-builder/cli.js', '--config', 'electron-builder.config.js'];

installPackages();
buildIfStale();
if (!attempt(bundledNode(), [...BUILDER, '--publish', 'never', ...process.argv.slice(2)])) process.exit(1);
