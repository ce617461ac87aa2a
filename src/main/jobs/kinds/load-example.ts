import { loadExample } from '@main/examples/index';

export const run = ({ id }: { id: string }) => loadExample(id);
