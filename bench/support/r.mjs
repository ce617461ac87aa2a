import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { median } from './jobs.mjs';

export const hasPackage = (name) => spawnSync('Rscript', ['-e', `library(${name})`]).status === 0;

/**
 * Times R code on `d`, a data frame of the columns, with whole numbers as integers. The code's value is a
 * number to compare with ours. A first run warms R up. Where there is to be only one run, a long one, it is
 * charged its processor time if that is less, so that other load on the machine cannot count against it.
 */
export function timeR(data, setup, code, runs = 5) {
  const folder = mkdtempSync(join(tmpdir(), 'clusterwise-bench-'));
  const script = `
    read <- function(name) { v <- readBin(name, "double", file.size(name) / 8); if (all(v == round(v))) as.integer(v) else v }
    d <- as.data.frame(sapply(c(${Object.keys(data).map((name) => `"${name}"`)}), read, simplify = FALSE))
    ${setup}
    run <- function() { ${code} }
    if (${runs} > 1) invisible(run())
    times <- replicate(${runs}, { t <- system.time(value <<- run()); if (${runs} > 1) t[[3]] else min(t[[3]], t[[1]] + t[[2]]) })
    cat(format(value, digits = 15), times)`;
  try {
    for (const [name, values] of Object.entries(data)) writeFileSync(join(folder, name), values);
    writeFileSync(join(folder, 'time.R'), script);
    const { status, stdout, stderr } = spawnSync('Rscript', ['time.R'], { cwd: folder, encoding: 'utf8' });
    if (status !== 0) throw new Error(stderr);
    const [value, ...times] = stdout.trim().split(/\s+/).map(Number);
    return { value, seconds: median(times) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
