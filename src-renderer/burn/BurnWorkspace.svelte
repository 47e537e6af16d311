<script lang="ts">
  import type { BurnState } from '../../src-main/app/contract';
  import { call, on, refusal } from '../ui/bridge.svelte';
  import DropTarget from '../ui/DropTarget.svelte';
  import TabPanel from '../ui/TabPanel.svelte';
  import BurnerCard from './BurnerCard.svelte';
  import BytesPanel from './BytesPanel.svelte';
  import FileCard from './FileCard.svelte';
  import JobCard from './JobCard.svelte';
  import SectorMap from './SectorMap.svelte';
  import WiringPanel from './WiringPanel.svelte';

  const TABS = ['Sectors', 'Bytes', 'Wiring'] as const;

  let burn = $state.raw<BurnState>();
  let tab = $state<(typeof TABS)[number]>('Sectors');
  let cursor = $state.raw<{ address: number } | null>(null);

  const locked = $derived(burn?.job && burn.job.action !== 'check' ? 'A job is running.' : null);

  $effect(() => {
    void call('burn.state').then((state) => (burn ??= state));
    return on('burn.state', (state) => (burn = state));
  });

  function showByte(address: number): void {
    cursor = { address };
    tab = 'Bytes';
  }

  async function openDropped(file: File, limit: number): Promise<void> {
    try {
      // One byte over the limit is enough to be refused as too large.
      await call('burn.openDropped', {
        name: file.name,
        bytes: new Uint8Array(await file.slice(0, limit + 1).arrayBuffer()),
      });
    } catch {
      refusal.error = { code: 'bad-file', message: `Cannot read ${file.name}.`, hint: 'Drop a file, not a folder.' };
    }
  }
</script>

{#if burn}
  {@const state = burn}
  <DropTarget label="Drop a ROM file" ondrop={(file) => openDropped(file, state.fileLimit)} />
  <div class="workspace">
    <h1 class="visually-hidden">Burn</h1>
    <div class="column">
      <FileCard burn={state} {locked} />
      <BurnerCard burn={state} {locked} />
    </div>
    <div class="column">
      <JobCard burn={state} {locked} {showByte} />
      <TabPanel names={TABS} bind:current={tab}>
        {#snippet panel(name)}
          {#if name === 'Sectors'}
            <SectorMap sectors={state.sectors} {showByte} />
          {:else if name === 'Bytes'}
            <BytesPanel {...state.bytes} bind:cursor />
          {:else}
            <WiringPanel connected={state.board} />
          {/if}
        {/snippet}
      </TabPanel>
    </div>
  </div>
{/if}

<style>
  .workspace {
    display: grid;
    grid-template: minmax(0, 1fr) / 296px minmax(0, 1fr);
    gap: 12px;
    height: 100%;
    padding: 12px;
  }
  .column {
    display: flex;
    flex-direction: column;
    gap: 12px;
    overflow-y: auto;
  }
</style>
