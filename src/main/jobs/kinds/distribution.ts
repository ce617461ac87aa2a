export { distributionOf as run } from '@compute/explore/distribution';
