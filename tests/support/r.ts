import { spawnSync } from 'node:child_process';

const answers = new Map();

/** Whether R and these packages are installed. */
export function hasR(...packages) {
  const code = `for (p in c(${packages.map((name) => `"${name}"`)})) loadNamespace(p)`;
  if (!answers.has(code)) answers.set(code, spawnSync('Rscript', ['-e', code]).status === 0);
  return answers.get(code);
}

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
