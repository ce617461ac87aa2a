import { computed, inject, type ComputedRef, type InjectionKey } from 'vue';

export interface FieldAttributes {
  id?: string;
  'aria-describedby'?: string;
  'aria-invalid'?: boolean;
}

export const FIELD: InjectionKey<ComputedRef<FieldAttributes>> = Symbol('field');

/** The attributes that tie a control to the label and help of the `FormField` around it, if there is one. */
export function useField(): ComputedRef<FieldAttributes> {
  return inject(
    FIELD,
    computed(() => ({})),
  );
}
