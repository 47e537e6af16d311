<script lang="ts">
  import FolderOpen from '@lucide/svelte/icons/folder-open';
  import type { BurnState } from '../../src-main/app/contract';
  import { call } from '../ui/bridge.svelte';
  import Button from '../ui/Button.svelte';
  import ErrorNotice from '../ui/ErrorNotice.svelte';
  import Notice from '../ui/Notice.svelte';
  import RecentFiles from '../ui/RecentFiles.svelte';

  const { burn, locked }: { burn: BurnState; locked: string | null } = $props();
</script>

<section class="card stack" aria-label="File">
  <div class="row spread">
    <h2>1 · File</h2>
    <Button blocked={locked} onclick={() => call('burn.chooseFile')}><FolderOpen size={16} />Choose…</Button>
  </div>
  {#if burn.file}
    <strong class="name">{burn.file.name}</strong>
    <dl>
      {#each burn.file.facts as [name, value] (name)}
        <dt class="muted">{name}</dt>
        <dd>{value}</dd>
      {/each}
    </dl>
    {#each burn.file.notes as note (note)}<Notice tone="warn">{note}</Notice>{/each}
    {#if burn.file.keepsCopierHeader !== null}
      <label class="choice" title={locked}>
        <input
          type="checkbox"
          disabled={locked !== null}
          checked={burn.file.keepsCopierHeader}
          onchange={({ currentTarget }) => call('burn.setRaw', currentTarget.checked)}
        />
        Keep the copier header
      </label>
    {/if}
  {:else if burn.fileError}
    <ErrorNotice error={burn.fileError} />
  {:else}
    <p class="muted">Choose or drop a ROM: .sfc, .smc, binary, Intel HEX or S-records.</p>
  {/if}
  <RecentFiles
    files={burn.recent}
    open={!burn.file}
    blocked={locked}
    onpick={(path) => call('burn.openRecent', path)}
  />
</section>

<style>
  .name,
  dd {
    overflow-wrap: anywhere;
  }
  dl {
    display: grid;
    grid-template-columns: auto 1fr;
    gap: 1px 12px;
  }
</style>
