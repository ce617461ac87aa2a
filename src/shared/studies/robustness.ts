import { z } from 'zod';

export const robustnessSchema = z.strictObject({});

export type Robustness = unknown;
