import { expect, test, vi } from 'vitest';
import { checkWindowsName } from '@main/api/save-path';
import { despiteScanners } from '@main/temporary-files';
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

test('a rename is tried again only on Windows, and only while the file is held', () => {
  const failingOnce = (code) =>
    vi.fn().mockImplementationOnce(() => {
      throw Object.assign(new Error(code), { code });
    });
  const held = failingOnce('EPERM');
  despiteScanners(held, 'win32');
  expect(held).toHaveBeenCalledTimes(2);
  expect(() => despiteScanners(failingOnce('EPERM'), 'linux')).toThrow('EPERM');
  expect(() => despiteScanners(failingOnce('ENOSPC'), 'win32')).toThrow('ENOSPC');
});
