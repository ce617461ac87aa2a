export { balanceOf as run } from '@compute/explore/balance';
