import { z } from 'zod';

export const diagnosticsSchema = z.strictObject({});

export type Diagnostics = unknown;
