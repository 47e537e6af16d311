<script lang="ts">
  import type { BurnState } from '../../src-main/app/contract';
  import { call } from '../ui/bridge.svelte';
  import Card from '../ui/Card.svelte';
  import Checkbox from '../ui/Checkbox.svelte';
  import ErrorNotice from '../ui/ErrorNotice.svelte';
  import Facts from '../ui/Facts.svelte';
  import Notice from '../ui/Notice.svelte';
  import OpenButton from '../ui/OpenButton.svelte';
  import RecentFiles from '../ui/RecentFiles.svelte';

  const { burn, locked }: { burn: BurnState; locked: string | null } = $props();
</script>

<Card title="1 · File" label="File">
  {#snippet corner()}<OpenButton blocked={locked} onclick={() => call('burn.chooseFile')} />{/snippet}
  {#if burn.file}
    <strong class="name">{burn.file.name}</strong>
    <Facts facts={burn.file.facts} />
    {#each burn.file.notes as note (note)}<Notice tone="warn">{note}</Notice>{/each}
    {#if burn.file.keepsCopierHeader !== null}
      <Checkbox
        label="Keep the copier header"
        checked={burn.file.keepsCopierHeader}
        blocked={locked}
        onchange={(keep) => call('burn.setRaw', keep)}
      />
    {/if}
  {:else if burn.fileError}
    <ErrorNotice error={burn.fileError} />
  {:else}
    <p class="muted">Open or drop a ROM: .sfc, .smc, binary, Intel HEX or S-records.</p>
  {/if}
  <RecentFiles
    files={burn.recent}
    open={!burn.file}
    blocked={locked}
    onpick={(path) => call('burn.openRecent', path)}
  />
</Card>

<style>
  .name {
    overflow-wrap: anywhere;
  }
</style>
