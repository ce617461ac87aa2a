import { toProblem } from '@shared/errors';
import { defineStore } from 'pinia';
import { ref } from 'vue';

export interface Toast {
  id: number;
  tone: 'success' | 'error';
  message: string;
}

const SUCCESS_MS = 5000;
const MAX_SHOWN = 3;

export const useToasts = defineStore('toasts', () => {
  const toasts = ref<Toast[]>([]);
  let lastId = 0;

  function dismiss(id: number): void {
    toasts.value = toasts.value.filter((toast) => toast.id !== id);
  }

  function add(tone: Toast['tone'], message: string): number {
    const others = toasts.value.filter((toast) => toast.message !== message);
    toasts.value = [...others, { id: ++lastId, tone, message }].slice(-MAX_SHOWN);
    return lastId;
  }

  function succeed(message: string): void {
    const id = add('success', message);
    setTimeout(() => dismiss(id), SUCCESS_MS);
  }

  /** An error stays until it is dismissed. Cancelling is the user's own act, and needs no message. */
  function fail(error: unknown): void {
    const { code, message } = toProblem(error);
    if (code === 'internal') console.error(error);
    if (code !== 'cancelled') add('error', message);
  }

  return { toasts, succeed, fail, dismiss };
});
