// AssemblyScript. Matrices are rows of doubles; pointers and strides are in bytes.
export { countLineFeeds, scanCells } from './cells';
export { choleskyStep } from './cholesky';
export { combineRows } from './combine-rows';
export { dotRows } from './dot-rows';
export { advanceLanes, dotLanes, reduceLanes, sweepLanes } from './lanes';
export {
  smallBackward,
  smallCross,
  smallFactor,
  smallForward,
  smallPick,
  smallProduct,
  smallUpdate,
} from './small';
