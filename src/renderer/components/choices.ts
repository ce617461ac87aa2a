import type { Component } from 'vue';

/** One option of a select, a segmented control or a row of tabs. */
export interface Choice<Value extends string> {
  value: Value;
  label: string;
  /** A second line, in a select. */
  help?: string;
  disabled?: boolean;
}

export interface MenuAction {
  label: string;
  icon?: Component;
  /** Shown at the right, such as a shortcut. */
  hint?: string;
  checked?: boolean;
  danger?: boolean;
  disabled?: boolean;
  run(): unknown;
}

export type MenuEntry = MenuAction | 'separator';
