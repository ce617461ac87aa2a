import { expect } from '@playwright/test';

export const palette = (page) => page.getByRole('combobox', { name: 'Search commands' });

export async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

/** Types in the palette, and takes its first line once that is `title`. */
export async function command(page, query, title = query) {
  await press(page, 'ControlOrMeta+K');
  await expect(palette(page)).toBeFocused();
  await page.keyboard.insertText(query);
  await expect(page.locator('.palette [data-highlighted] .title')).toContainText(title);
  await press(page, 'Enter');
  await expect(palette(page)).toBeHidden();
}
