export { levelCounts as run } from '@compute/data/summary';
