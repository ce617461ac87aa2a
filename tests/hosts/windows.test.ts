import { expect, test } from 'vitest';
import { checkWindowsName } from '@main/api/save-path';
import { locate } from '@renderer/files/paths';
import { portableName } from '@shared/file-names';

test.each([
  ['Löhne 2020 (final).tex', 'Löhne 2020 (final).tex'],
  ['wage: men/women?.docx', 'wage  men women .docx'],
  ['..\\..\\table.tex', '.. .. table.tex'],
  ['aux.csv', 'aux_.csv'],
  ['COM1', 'COM1_'],
  ['control.csv', 'control.csv'],
])('the name %s is suggested as %s', (name, portable) => {
  expect(portableName(name)).toBe(portable);
});

test('a name that Windows reserves is refused, but not the colon of a drive', () => {
  for (const path of ['C:\\a.tex', '\\\\server\\share\\My paper\\a.tex']) checkWindowsName(path);
  for (const name of ['a:b.tex', 'why?.tex', 'nul.tex'])
    expect(() => checkWindowsName(`C:\\paper\\${name}`)).toThrow(`does not allow the name "${name}"`);
});

test.each([
  ['D:', { folder: 'D:\\', name: '' }],
  ['"D:\\My data\\a.csv"', { folder: 'D:\\My data\\', name: 'a.csv' }],
  ['//server/share/a.csv', { folder: '\\\\server\\share\\', name: 'a.csv' }],
])('the file chooser understands %s', (typed, expected) => {
  expect(locate(typed, { path: 'C:\\data', separator: '\\' })).toEqual(expected);
});
