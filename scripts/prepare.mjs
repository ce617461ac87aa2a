// npm's `prepare`: builds the app when npm packs it, which is also how npm installs from a git URL.
import { isAbsolute } from 'node:path';
import { buildIfStale, installPackages } from './setup.mjs';

// The first is set only when this folder becomes a package, and not when its own packages are installed.
// It is a path if npm copies the folder, but not if npm links to it. The second is set in a git install.
const { npm_package_resolved: source, _PACOTE_NO_PREPARE_: gitUrl } = process.env;

if (gitUrl && source && !isAbsolute(source)) {
  // npm would link the command to a clone that it then deletes.
  console.error('To install Clusterwise globally from a git URL, add --install-links to the command.');
  process.exit(1);
}

if (source) {
  installPackages();
  buildIfStale();
}
