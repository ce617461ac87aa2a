import { readFileSync, writeFileSync } from 'node:fs';
import { z } from 'zod';

const USUAL_SIZE = { width: 1360, height: 860 };
export const LEAST_SIZE = { width: 1024, height: 640 };

const rectangle = z.object({ x: z.int(), y: z.int(), width: z.int().positive(), height: z.int().positive() });
const placement = z.object({ bounds: rectangle, maximized: z.boolean() });

type Rectangle = z.infer<typeof rectangle>;
/** Where the window was. `bounds` are those that it has when it is not maximized. */
export type Placement = z.infer<typeof placement>;

const clamp = (value: number, least: number, most: number) => Math.min(Math.max(value, least), most);

function overlap(a: Rectangle, b: Rectangle): number {
  const width = Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x);
  const height = Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y);
  return Math.max(width, 0) * Math.max(height, 0);
}

/**
 * Bounds that lie wholly in the work area that holds most of the saved ones. If none does, as when a
 * display has been unplugged, the window is centred on the first.
 */
export function fitToDisplays(saved: Rectangle | undefined, workAreas: Rectangle[]): Rectangle {
  const [home] = saved
    ? workAreas
        .filter((area) => overlap(saved, area) > 0)
        .sort((a, b) => overlap(saved, b) - overlap(saved, a))
    : [];
  const area = home ?? workAreas[0];
  const width = clamp((saved ?? USUAL_SIZE).width, LEAST_SIZE.width, area.width);
  const height = clamp((saved ?? USUAL_SIZE).height, LEAST_SIZE.height, area.height);
  const [spareX, spareY] = [area.width - width, area.height - height];
  const corner =
    saved && home ? saved : { x: area.x + Math.floor(spareX / 2), y: area.y + Math.floor(spareY / 2) };
  return {
    x: clamp(corner.x, area.x, area.x + spareX),
    y: clamp(corner.y, area.y, area.y + spareY),
    width,
    height,
  };
}

/** Nothing if the file is missing or damaged. */
export function readPlacement(path: string): Placement | undefined {
  try {
    return placement.parse(JSON.parse(readFileSync(path, 'utf8')));
  } catch {
    return undefined;
  }
}

export function writePlacement(path: string, value: Placement): void {
  try {
    writeFileSync(path, JSON.stringify(value));
  } catch {
    // A full disk must not stop the window from closing. It opens in the usual place next time.
  }
}
