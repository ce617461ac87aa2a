export { clusterRows as run } from '@compute/studies/diagnostics/rows';
