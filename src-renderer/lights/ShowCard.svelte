<script lang="ts">
  import type { LightsState } from '../../src-main/app/contract';
  import { call } from '../ui/bridge.svelte';
  import ErrorNotice from '../ui/ErrorNotice.svelte';
  import RecentFiles from '../ui/RecentFiles.svelte';

  const { lights }: { lights: LightsState } = $props();
  const { name, unsaved, error, show } = $derived(lights.document);
</script>

<section class="card stack" aria-label="Show">
  <div class="row spread">
    <h2>Show</h2>
    {#if unsaved}<span class="badge">Not saved</span>{/if}
  </div>
  <strong class="clipped" title={name}>{name}</strong>
  <div class="row">
    <button onclick={() => call('lights.choose', 'show')}>Open…</button>
    <button onclick={() => call('lights.saveShow', { as: false })}>Save</button>
    <button class="link" onclick={() => call('lights.saveShow', { as: true })}>Save as…</button>
    <button class="link" onclick={() => call('lights.newShow')}>New</button>
  </div>
  {#if error}<ErrorNotice {error} />{/if}
  <RecentFiles
    files={lights.recent}
    open={!show.controllers.length}
    onpick={(path) => call('lights.openRecent', path)}
  />
</section>

<style>
  .row {
    gap: 6px;
  }
  .row button:not(.link) {
    padding-inline: 7px;
  }
</style>
