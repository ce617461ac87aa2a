<script setup lang="ts">
import AppDialog from '@renderer/components/AppDialog.vue';
import KeyCaps from '@renderer/components/KeyCaps.vue';
import { COMMAND_GROUPS, COMMANDS, commandsIn } from '@shared/commands';
import { keysOf, shortcutOf } from './keys';

defineEmits<{ close: [] }>();

/** Keys that a control handles itself. */
const IN_PLACE = [
  {
    name: 'In the builder',
    lines: [
      { title: 'Add or remove the variable found', keys: ['Enter'] },
      { title: 'Add all found as regressors', keys: ['Shift+Enter'] },
      { title: 'Remove a term', keys: ['Delete'] },
      { title: 'Take a completion', keys: ['Enter', 'Tab'] },
      { title: 'Rename a model in the list', keys: ['F2'] },
    ],
  },
  {
    name: 'In the data grid',
    lines: [
      { title: 'Move by a page', keys: ['Page Up', 'Page Down'] },
      { title: 'First or last column', keys: ['Home', 'End'] },
      { title: 'Go to an edge', keys: ['CmdOrCtrl+Arrow'] },
    ],
  },
];

const groups = [
  ...COMMAND_GROUPS.map((name) => ({
    name,
    lines: commandsIn(name)
      .map((id) => ({ title: COMMANDS[id].title.replace('…', ''), keys: keysOf(id).slice(0, 1) }))
      .filter(({ keys }) => keys.length > 0),
  })),
  ...IN_PLACE,
].filter(({ lines }) => lines.length > 0);
</script>

<template>
  <AppDialog
    title="Keyboard shortcuts"
    :description="`Every other command is in the palette, on ${shortcutOf('palette')}.`"
    :width="960"
    @close="$emit('close')"
  >
    <div class="sheet" role="group" aria-label="Shortcuts" tabindex="0" data-autofocus>
      <section v-for="{ name, lines } in groups" :key="name">
        <h3 class="eyebrow">{{ name }}</h3>
        <dl>
          <div v-for="{ title, keys } in lines" :key="title" class="row">
            <dt class="grow">{{ title }}</dt>
            <dd class="row help">
              <template v-for="(each, index) in keys" :key="each"
                >{{ index > 0 ? 'or' : '' }}<KeyCaps :keys="each"
              /></template>
            </dd>
          </div>
        </dl>
      </section>
    </div>
  </AppDialog>
</template>

<style scoped>
.sheet {
  columns: 250px;
  column-gap: var(--space-6);
  outline: none;
}
section {
  padding-top: var(--space-3);
  break-inside: avoid;
}
h3 {
  margin-bottom: var(--space-1);
}
dl > div {
  min-height: 31px;
  border-top: 1px solid var(--line);
}
</style>
