<script setup lang="ts">
import { Dices } from '@lucide/vue';
import AppButton from '@renderer/components/AppButton.vue';
import { useNavigation } from '@renderer/stores/navigation';
import { useSimulations } from '@renderer/stores/simulations';
import { MODEL_CHECK } from './model-check';

const { id } = defineProps<{ id: string }>();
const simulations = useSimulations();
const navigation = useNavigation();

function check(): void {
  const choices = simulations.choicesOf(MODEL_CHECK, id);
  if (!simulations.isRunning(choices)) void simulations.run(choices);
  navigation.showModel(id, 'check');
}
</script>

<template>
  <div class="row">
    <AppButton small :icon="Dices" @click="check">Check my inference</AppButton>
    <p class="help grow">Simulates which standard errors can be trusted on these data.</p>
  </div>
</template>
