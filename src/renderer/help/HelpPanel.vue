<script setup lang="ts">
import { ArrowLeft, Keyboard, List, Maximize2, Minimize2, Search, SearchX, X } from '@lucide/vue';
import { withShortcut } from '@renderer/commands/keys';
import { runCommand } from '@renderer/commands/run';
import AppButton from '@renderer/components/AppButton.vue';
import EmptyState from '@renderer/components/EmptyState.vue';
import IconButton from '@renderer/components/IconButton.vue';
import { focusPlace, useFocusBesideDialog } from '@renderer/shell/focus';
import { useHelp } from '@renderer/stores/help';
import { countInWords } from '@shared/wording';
import { computed, onMounted, useTemplateRef, watch } from 'vue';
import HelpContents from './HelpContents.vue';
import HelpLink from './HelpLink.vue';
import HelpPage from './HelpPage.vue';
import { INDEX } from './manual';
import { manual } from './pages';
import { searchManual } from './search';

const help = useHelp();
const scroller = useTemplateRef('scroller');

const path = computed(() => help.visit.address.split('#')[0]);
const isPage = computed(() => path.value !== INDEX && manual.pages.has(path.value));
const searching = computed(() => help.query.trim() !== '');
const found = computed(() => searchManual(manual.sections, help.query));

/** Goes to the heading that the address names, or to where the reader was before leaving. */
async function arrive(): Promise<void> {
  const [body, visit] = [scroller.value, help.visit];
  if (!body) return;
  const { address, scrollTop } = visit;
  const heading = body.querySelector<HTMLElement>(
    `[data-anchor="${CSS.escape(address.split('#')[1] ?? '')}"]`,
  );
  const scroll = () =>
    heading && scrollTop === undefined ? heading.scrollIntoView() : body.scrollTo(0, scrollTop ?? 0);
  scroll();
  focusPlace(heading ?? body.querySelector('h2') ?? body);
  // Pictures move the text as they load.
  await Promise.allSettled([...body.querySelectorAll('img')].map((image) => image.decode()));
  if (visit === help.visit) scroll();
}

function rememberPlace(): void {
  help.visit.scrollTop = scroller.value?.scrollTop;
}

function type(text: string): void {
  help.query = text;
  scroller.value?.scrollTo(0, 0);
}

function onEscape(): void {
  if (searching.value) type('');
  else help.close();
}

useFocusBesideDialog();
onMounted(arrive);
watch(() => help.visit, arrive, { flush: 'post' });
</script>

<template>
  <aside class="help-panel pane" :class="{ wide: help.wide }" aria-label="Help" @keydown.esc.stop="onEscape">
    <div class="pane-header">
      <IconButton :icon="ArrowLeft" label="Back" :disabled="!help.canGoBack" @click="help.back()" />
      <IconButton :icon="List" label="Contents" @click="help.show('')" />
      <div class="control search">
        <Search :size="14" class="muted" aria-hidden="true" />
        <input
          :value="help.query"
          type="text"
          aria-label="Search the manual"
          placeholder="Search the manual"
          autocomplete="off"
          spellcheck="false"
          @input="type(($event.target as HTMLInputElement).value)"
          @keydown.enter="found.length > 0 && help.show(found[0].address)"
        />
      </div>
      <IconButton
        class="widen"
        :icon="help.wide ? Minimize2 : Maximize2"
        :label="help.wide ? 'Show beside the screen' : 'Fill the window'"
        @click="help.wide = !help.wide"
      />
      <IconButton :icon="X" label="Close help" @click="help.close()" />
    </div>
    <div class="columns">
      <nav v-if="help.wide && (isPage || searching)" aria-label="Contents">
        <HelpContents compact :current="path" />
      </nav>
      <div
        ref="scroller"
        class="pane-body"
        role="group"
        aria-label="Manual"
        tabindex="0"
        @scroll.passive="rememberPlace"
      >
        <div class="measure">
          <template v-if="searching">
            <ul v-if="found.length > 0" aria-label="Sections found">
              <li v-for="{ address, heading, pageTitle, excerpt } in found" :key="address">
                <HelpLink class="manual-entry found" :address>
                  <span class="title"
                    >{{ heading
                    }}<span v-if="heading !== pageTitle" class="help"> · {{ pageTitle }}</span></span
                  >
                  <span class="help"
                    ><component
                      :is="index % 2 ? 'mark' : 'span'"
                      v-for="(piece, index) in excerpt"
                      :key="index"
                      >{{ piece }}</component
                    ></span
                  >
                </HelpLink>
              </li>
            </ul>
            <EmptyState
              v-else
              :icon="SearchX"
              title="Nothing found"
              text="No section holds all of these words. Try fewer."
            />
          </template>
          <HelpPage v-else-if="isPage" :key="path" :path />
          <template v-else>
            <div class="row front">
              <h2 class="grow">Manual</h2>
              <AppButton
                small
                :icon="Keyboard"
                :title="withShortcut('shortcuts')"
                @click="runCommand('shortcuts')"
                >Keyboard shortcuts</AppButton
              >
            </div>
            <HelpContents />
          </template>
        </div>
      </div>
    </div>
    <p class="visually-hidden" aria-live="polite">
      {{ searching ? `${countInWords(found.length, 'section')} found` : '' }}
    </p>
  </aside>
</template>

<style scoped>
.help-panel {
  --reading-size: 13.5px;
  position: relative;
  grid-area: 3 / 2;
  width: var(--help-width);
  border-left: 1px solid var(--line-strong);
}
.wide {
  --reading-size: var(--text-lg);
  z-index: 10;
  grid-area: 3 / 1 / 4 / 3;
  width: auto;
  border-left: 0;
}
/* It stays readable beside a dialog, for those who follow a page's steps. */
body:has(> .dialog) .help-panel:not(.wide) {
  z-index: 51;
  pointer-events: auto;
}
body:has(> .dialog) .widen {
  display: none;
}
.pane-header {
  gap: 2px;
  padding: 0 var(--space-2);
}
.search {
  max-width: 480px;
  margin-inline: auto;
}
.help-panel:not(.wide) .search {
  margin-inline: 6px;
}
.columns {
  display: flex;
  flex: 1;
  min-height: 0;
}
nav {
  flex: none;
  width: 270px;
  padding: 20px 20px 0;
  overflow-y: auto;
  border-right: 1px solid var(--line);
  background: var(--canvas);
}
.pane-body {
  min-width: 0;
  padding: 20px 20px 64px;
  outline-offset: -2px;
}
.wide .pane-body {
  padding: 40px 40px 96px;
}
.measure {
  max-width: 760px;
  margin-inline: auto;
}
.front {
  margin-bottom: var(--space-4);
}
.front h2 {
  outline: none;
  font: 500 calc(1.85 * var(--reading-size)) / 1.2 var(--font-serif);
  letter-spacing: -0.015em;
}
.columns :deep(.manual-entry) {
  display: flex;
  flex-direction: column;
  margin-inline: calc(-1 * var(--space-2));
  padding-inline: var(--space-2);
  border-radius: var(--radius);
}
mark {
  border-radius: 2px;
  background: var(--accent-soft);
  color: var(--accent);
  font-weight: 500;
}
.found {
  gap: 2px;
  padding-block: var(--space-2);
  overflow-wrap: anywhere;
}
.found .help {
  font-weight: 400;
}
</style>

<style>
/* A line of the contents or of the search's results. */
.manual-entry {
  padding-block: 5px;
  color: inherit;
  text-decoration: none;

  &:hover {
    background: var(--hover);
  }
  .title {
    font-weight: 550;
  }
}
</style>
