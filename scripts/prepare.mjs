// npm's `prepare`: builds the app when npm packs it, which is also how npm installs from a git URL.
import { buildIfStale, installPackages } from './setup.mjs';

// Set when this folder becomes a package, and not when its own packages are being installed.
const isBecomingPackage = Boolean(process.env.npm_package_resolved);

if (isBecomingPackage) {
  installPackages();
  buildIfStale();
}
