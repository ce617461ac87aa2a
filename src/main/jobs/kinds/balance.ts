export { balanceOf as run } from '@compute/explore/panel-balance';
