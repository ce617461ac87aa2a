import { spawnSync } from 'node:child_process';

/** Whether R and these packages are installed. */
export const hasR = (...packages) =>
  spawnSync('Rscript', ['-e', `for (p in c(${packages.map((name) => `"${name}"`)})) loadNamespace(p)`])
    .status === 0;

/** Runs R code in a folder, and returns what it prints. */
export function runR(code, cwd) {
  const { status, stdout, stderr } = spawnSync('Rscript', ['-'], {
    input: code,
    cwd,
    encoding: 'utf8',
    env: { ...process.env, LC_ALL: 'C.UTF-8' },
  });
  if (status !== 0) throw new Error(stderr);
  return stdout;
}
