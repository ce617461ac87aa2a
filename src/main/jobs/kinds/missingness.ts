export { missingnessOf as run } from '@compute/explore/missingness';
