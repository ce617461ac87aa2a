import '@fontsource-variable/inter';
import '@fontsource-variable/jetbrains-mono';
import '@fontsource-variable/source-serif-4';
import '@fontsource-variable/source-serif-4/wght-italic.css';
import './styles/tokens.css';
import './styles/base.css';
import './styles/controls.css';
import './styles/tables.css';
import { createPinia } from 'pinia';
import { createApp } from 'vue';
import App from './App.vue';
import { useToasts } from './stores/toasts';

const app = createApp(App).use(createPinia());
// Whatever a handler throws, a refused call included, reaches the user as a message.
app.config.errorHandler = (error) => useToasts().fail(error);
app.mount('#app');
