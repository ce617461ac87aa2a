import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { delimiter } from 'node:path';
import { text } from 'node:stream/consumers';
import { temporaryFolder } from '../support/server';

export const isWindows = process.platform === 'win32';

/** As in a user's terminal: the system's Node, no trace of the npm that runs us, and no display. */
function userEnvironment() {
  const ours = /^(npm_(package|lifecycle|config_(\w+_)?prefix)|node$|node_env|path$|(wayland_)?display$)/i;
  const folders = process.env.PATH.split(delimiter).filter((folder) => !folder.includes('node_modules'));
  return {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !ours.test(name))),
    PATH: folders.join(delimiter),
    CLUSTERWISE_HOME: temporaryFolder(),
    npm_config_prefer_offline: 'true',
    npm_config_audit: 'false',
    // Whatever goes wrong, nothing reaches the machine's own global folder.
    npm_config_prefix: temporaryFolder(),
  };
}

const env = userEnvironment();

/** On Windows, npm and the commands that it installs are batch files, which only a shell can start. */
export function start([program, ...args], cwd) {
  if (!isWindows) return spawn(program, args, { cwd, env });
  const quote = (word) => (/^[\w-]+$/.test(word) ? word : `"${word}"`);
  return spawn([program, ...args].map(quote).join(' '), { cwd, env, shell: true });
}

export async function stop(child) {
  if (child.exitCode !== null) return;
  const closed = once(child, 'close');
  if (isWindows) spawnSync('taskkill', ['/pid', String(child.pid), '/t', '/f']);
  else child.kill();
  await closed;
}

/** What the command prints. It throws if the command fails. */
export async function run(words, cwd) {
  const child = start(words, cwd);
  const [output, errors, [code]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, 'close'),
  ]);
  if (code !== 0) throw new Error(`${words.join(' ')} ended with code ${code}:\n${output}${errors}`);
  return output;
}
