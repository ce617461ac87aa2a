export { design } from './sample';
export { estimate } from './estimate';
export { predict } from './predict';
export { script } from './script';
