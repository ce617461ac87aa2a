import { z } from 'zod';

export const searchSchema = z.strictObject({});

export type Search = unknown;
