<script lang="ts">
  import FolderOpen from '@lucide/svelte/icons/folder-open';
  import { untrack } from 'svelte';
  import { call, follow } from '../ui/bridge.svelte';
  import Columns from '../ui/Columns.svelte';
  import DropTarget from '../ui/DropTarget.svelte';
  import RecentFiles from '../ui/RecentFiles.svelte';
  import TabPanel from '../ui/TabPanel.svelte';
  import CapturePanel from './CapturePanel.svelte';
  import DescriptorPanel from './DescriptorPanel.svelte';
  import DeviceCard from './DeviceCard.svelte';
  import EchoPanel from './EchoPanel.svelte';
  import GeneratePanel from './GeneratePanel.svelte';
  import LivePanel from './LivePanel.svelte';

  const { active }: { active: boolean } = $props();

  const TABS = ['Echo test', 'Live', 'Descriptor', 'Capture', 'USBdsc.c'] as const;

  const followed = follow('hid.state');
  let tab = $state<(typeof TABS)[number]>('Echo test');

  const opening = $derived(followed.current?.opened?.revision);
  $effect(() => {
    if (opening) tab = untrack(() => followed.current?.opened?.tab ?? tab);
  });
</script>

{#if followed.current}
  {@const hid = followed.current}
  {#if active}<DropTarget
      label="Drop a descriptor or a capture"
      limit={hid.dropLimit}
      ondrop={(file) => call('hid.file.openDropped', file)}
    />{/if}
  <Columns sideWidth={250}>
    {#snippet side()}
      <DeviceCard {hid} />
      <section class="card stack" aria-label="Files">
        <div class="row spread">
          <h2>File</h2>
          <button onclick={() => call('hid.file.choose')}><FolderOpen size={16} />Open…</button>
        </div>
        <p class="muted">Open or drop a descriptor, C source, or a USB capture.</p>
        <RecentFiles files={hid.recent} open={!hid.opened} onpick={(path) => call('hid.file.openRecent', path)} />
      </section>
    {/snippet}
    <TabPanel names={TABS} bind:current={tab}>
      {#snippet panel(name)}
        {#if name === 'Echo test'}
          <EchoPanel {hid} />
        {:else if name === 'Live'}
          <LivePanel {hid} />
        {:else if name === 'Descriptor'}
          <DescriptorPanel descriptor={hid.descriptor} hasDevice={hid.chosen !== null} />
        {:else if name === 'Capture'}
          <CapturePanel capture={hid.capture} hasDescriptor={hid.descriptor?.error === null} />
        {:else}
          <GeneratePanel />
        {/if}
      {/snippet}
    </TabPanel>
  </Columns>
{/if}
