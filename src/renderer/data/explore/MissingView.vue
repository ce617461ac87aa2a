<script setup lang="ts">
import { call } from '@renderer/api/client';
import AppChart from '@renderer/charts/AppChart.vue';
import { formatCount, formatNames } from '@renderer/format';
import { countInWords } from '@shared/wording';
import { barChart, share } from './charts';
import ExploreResult from './ExploreResult.vue';

const MAX_BARS = 40;

const load = (signal: AbortSignal) => call('explore/missingness', {}, signal);
</script>

<template>
  <ExploreResult v-slot="{ value: { rows, complete, variables, patterns, patternCount } }" :load>
    <h3>Missing values by variable</h3>
    <p v-if="!variables.length" class="help">No value is missing.</p>
    <template v-else>
      <p class="help figures">
        Complete: {{ formatCount(complete) }} of {{ countInWords(rows, 'row') }} ({{
          share(complete, rows)
        }}). Values are missing in {{ countInWords(variables.length, 'variable') }}.
        <template v-if="variables.length > MAX_BARS">The {{ MAX_BARS }} that lack most are shown.</template>
      </p>
      <AppChart
        :chart="barChart"
        :data="{ bars: variables.slice(0, MAX_BARS), total: rows, counted: 'Rows missing' }"
        label="Missing values by variable"
      />
      <h3>Common patterns</h3>
      <table class="ruled">
        <thead>
          <tr>
            <th scope="col">Missing together</th>
            <th scope="col" class="number">Rows</th>
            <th scope="col" class="number">Share</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="(pattern, index) in patterns" :key="index">
            <th scope="row" :class="{ muted: !pattern.missing.length }">
              {{ formatNames(pattern.missing) || 'Nothing missing' }}
            </th>
            <td class="number">{{ formatCount(pattern.rows) }}</td>
            <td class="number">{{ share(pattern.rows, rows) }}</td>
          </tr>
        </tbody>
      </table>
      <p v-if="patternCount > patterns.length" class="help">
        The {{ patterns.length }} commonest of {{ formatCount(patternCount) }} patterns.
      </p>
    </template>
  </ExploreResult>
</template>
