<script setup lang="ts">
import { useTitle } from '@vueuse/core';
import { TooltipProvider } from 'reka-ui';
import { computed, defineAsyncComponent } from 'vue';
import CommandPalette from './commands/CommandPalette.vue';
import { useShortcuts } from './commands/shortcuts';
import ShortcutSheet from './commands/ShortcutSheet.vue';
import FileChooser from './files/FileChooser.vue';
import ImportDialog from './import/ImportDialog.vue';
import ActivityStack from './shell/ActivityStack.vue';
import ConnectionLost from './shell/ConnectionLost.vue';
import DropTarget from './shell/DropTarget.vue';
import { useFocusRescue } from './shell/focus';
import SaveFault from './shell/SaveFault.vue';
import { SCREENS } from './shell/screens';
import TopBar from './shell/TopBar.vue';
import SimulateAlone from './simulate/SimulateAlone.vue';
import { useApp } from './stores/app';
import { useExports } from './stores/exports';
import { useFileChooser } from './stores/files';
import { useHelp } from './stores/help';
import { useImport } from './stores/import';
import { useNavigation } from './stores/navigation';
import { useProject } from './stores/project';
import { useTheme } from './stores/theme';
import RefreshDialog from './tables/RefreshDialog.vue';
import WelcomeScreen from './welcome/WelcomeScreen.vue';

const HelpPanel = defineAsyncComponent(() => import('./help/HelpPanel.vue'));

const app = useApp();
const project = useProject();
const navigation = useNavigation();
const chooser = useFileChooser();
const exported = useExports();
const help = useHelp();
const imports = useImport();
const screen = computed(() => SCREENS[navigation.screen]);
const cutOff = computed(() => app.connection === 'lost' || app.connection === 'unauthorised');

useTheme();
useShortcuts();
useFocusRescue();
useTitle(() => (project.saved ? `${project.saved.name} – Clusterwise` : 'Clusterwise'));
void app.connect();
</script>

<template>
  <TooltipProvider :delay-duration="500" disable-hoverable-content>
    <div class="window" :inert="cutOff">
      <template v-if="project.saved">
        <TopBar :saved="project.saved" />
        <SaveFault v-if="project.saved.fault" class="fault" :fault="project.saved.fault" />
        <main :key="project.saved.key" class="screen" :inert="help.wide">
          <h1 class="visually-hidden" aria-live="polite">{{ screen.label }}</h1>
          <component :is="screen.component" />
        </main>
      </template>
      <SimulateAlone v-else-if="navigation.screen === 'simulate'" />
      <WelcomeScreen v-else-if="app.state" :state="app.state" :inert="help.wide" />
      <!-- A dialog hides the rest of the window from screen readers, except where `aria-live` is set. -->
      <div class="help-place" aria-live="off"><HelpPanel v-if="help.open" /></div>
    </div>
    <CommandPalette v-if="navigation.overlay === 'palette' && !cutOff" @close="navigation.overlay = null" />
    <ShortcutSheet v-if="navigation.overlay === 'shortcuts' && !cutOff" @close="navigation.overlay = null" />
    <RefreshDialog v-if="exported.reviewing && project.saved && !cutOff" :key="project.saved.key" />
    <FileChooser
      v-if="chooser.asking && !cutOff"
      :request="chooser.asking.request"
      @answer="chooser.asking.answer"
    />
    <ImportDialog v-if="imports.request && !cutOff" :key="imports.request.path" :request="imports.request" />
    <DropTarget />
    <ActivityStack />
    <ConnectionLost v-if="cutOff" :unauthorised="app.connection === 'unauthorised'" />
  </TooltipProvider>
</template>

<style scoped>
/* The top bar, any fault in saving, then the screen with the help at its side. */
.window {
  display: grid;
  grid-template: auto auto minmax(0, 1fr) / minmax(0, 1fr) auto;
  height: 100%;
}
.window > :deep(header) {
  grid-area: 1 / 1 / 2 / 3;
}
.help-place {
  display: contents;
}
.fault {
  grid-area: 2 / 1 / 3 / 3;
}
.window > :deep(main) {
  grid-area: 3 / 1;
  container: screen / inline-size;
  overflow-x: auto;
}
/* One cell, which the screen's root element fills. */
main.screen {
  display: grid;
  grid-template: minmax(0, 1fr) / minmax(0, 1fr);
  min-height: 0;
}
</style>
