import { loadExample } from '../../examples/index';

export const run = ({ id }: { id: string }) => loadExample(id);
