<script lang="ts">
  import { call, follow } from '../ui/bridge.svelte';
  import Columns from '../ui/Columns.svelte';
  import DropTarget from '../ui/DropTarget.svelte';
  import TabPanel from '../ui/TabPanel.svelte';
  import BurnerCard from './BurnerCard.svelte';
  import BytesPanel from './BytesPanel.svelte';
  import FileCard from './FileCard.svelte';
  import JobCard from './JobCard.svelte';
  import SectorMap from './SectorMap.svelte';
  import WiringPanel from './WiringPanel.svelte';

  const { active }: { active: boolean } = $props();

  const TABS = ['Sectors', 'Bytes', 'Wiring'] as const;

  const followed = follow('burn.state');
  let tab = $state<(typeof TABS)[number]>('Sectors');
  let cursor = $state.raw<{ address: number } | null>(null);

  function showByte(address: number): void {
    cursor = { address };
    tab = 'Bytes';
  }
</script>

{#if followed.current}
  {@const burn = followed.current}
  {@const locked = burn.job && burn.job.action !== 'check' ? 'A job is running.' : null}
  {#if active}<DropTarget
      label="Drop a ROM file"
      limit={burn.fileLimit}
      ondrop={(file) => call('burn.openDropped', file)}
    />{/if}
  <Columns>
    {#snippet side()}
      <FileCard {burn} {locked} />
      <BurnerCard {burn} {locked} />
    {/snippet}
    <JobCard {burn} {locked} {showByte} />
    <TabPanel names={TABS} bind:current={tab}>
      {#snippet panel(name)}
        {#if name === 'Sectors'}
          <SectorMap sectors={burn.sectors} {showByte} />
        {:else if name === 'Bytes'}
          <BytesPanel {...burn.bytes} bind:cursor />
        {:else}
          <WiringPanel connected={burn.board} />
        {/if}
      {/snippet}
    </TabPanel>
  </Columns>
{/if}
