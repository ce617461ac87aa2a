<script setup lang="ts">
import { X } from '@lucide/vue';
import { call } from '@renderer/api/client';
import AppButton from '@renderer/components/AppButton.vue';
import AppDialog from '@renderer/components/AppDialog.vue';
import IconButton from '@renderer/components/IconButton.vue';
import ProblemNotice from '@renderer/components/ProblemNotice.vue';
import { useExports, useExportStates } from '@renderer/stores/exports';
import { useToasts } from '@renderer/stores/toasts';
import type { Problem } from '@shared/errors';
import { countInWords } from '@shared/wording';
import { computed, ref } from 'vue';

const STATUS_WORDS = {
  current: 'Up to date',
  stale: 'Out of date',
  missing: 'File missing',
  blocked: 'Cannot refresh',
};

const exported = useExports();
const toasts = useToasts();
const { value: files, loading, problem } = useExportStates();
const paths = computed(
  () => files.value?.filter(({ status }) => status !== 'blocked').map(({ path }) => path) ?? [],
);
const failures = ref<Problem[]>([]);
const writing = ref(false);

async function rewrite(): Promise<void> {
  writing.value = true;
  try {
    const { written, failed } = await call('tables/refresh', { paths: paths.value });
    if (written > 0) toasts.succeed(`Rewrote ${countInWords(written, 'file')}`);
    failures.value = failed;
    if (failed.length === 0) exported.reviewing = false;
  } finally {
    writing.value = false;
    exported.changes++;
  }
}

async function forget(path: string): Promise<void> {
  await call('tables/forget-export', { path });
  exported.changes++;
}
</script>

<template>
  <AppDialog
    title="Refresh exported files"
    description="These files will be replaced, with any changes made to them by hand. Check the paths if the project came from someone else."
    :width="620"
    @close="exported.reviewing = false"
  >
    <div class="stack" :aria-busy="loading">
      <ProblemNotice
        v-for="(each, index) in problem ? [problem] : failures"
        :key="index"
        :problem="each"
        tone="error"
      />
      <p v-if="!files?.length" class="help">
        {{ loading ? 'Waiting for the models…' : 'No table has been exported yet.' }}
      </p>
      <ul v-else>
        <li v-for="{ path, title, status, reason } in files" :key="path" class="row">
          <div class="grow">
            <p class="path">{{ path }}</p>
            <p class="help">{{ reason ?? title }}</p>
          </div>
          <span class="status" :class="{ muted: status === 'current' }">{{ STATUS_WORDS[status] }}</span>
          <IconButton :icon="X" label="Forget this file" @click="forget(path).catch(toasts.fail)" />
        </li>
      </ul>
    </div>
    <template #footer>
      <AppButton data-autofocus @click="exported.reviewing = false">Cancel</AppButton>
      <AppButton
        variant="primary"
        :disabled="loading || writing || !paths.length"
        @click="rewrite().catch(toasts.fail)"
        >Rewrite {{ countInWords(paths.length, 'file') }}</AppButton
      >
    </template>
  </AppDialog>
</template>

<style scoped>
ul {
  margin: 0;
  padding: 0;
}
li {
  padding: var(--space-2) 0;
}
.path {
  overflow-wrap: anywhere;
}
.status {
  font-weight: 500;
  white-space: nowrap;
}
</style>
