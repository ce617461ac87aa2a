/** All that a chart knows of its surroundings, so that one chart serves the screen and print alike. */
export interface Palette {
  font: string;
  text: string;
  muted: string;
  grid: string;
  accent: string;
  surface: string;
}

/** The current theme, or the light one. The tokens are `light-dark()` pairs, which only an element's computed style resolves. */
export function themePalette(scheme: 'inherit' | 'light' = 'inherit'): Palette {
  const probe = document.body.appendChild(document.createElement('span'));
  probe.style.colorScheme = scheme;
  const colour = (token: string): string => {
    probe.style.color = `var(${token})`;
    return getComputedStyle(probe).color;
  };
  const palette = {
    font: getComputedStyle(probe).fontFamily,
    text: colour('--text'),
    muted: colour('--text-3'),
    grid: colour('--line'),
    accent: colour('--accent'),
    surface: colour('--surface'),
  };
  probe.remove();
  return palette;
}
