<script lang="ts">
  import Cpu from '@lucide/svelte/icons/cpu';
  import type { BurnState } from '../../src-main/app/contract';
  import { call } from '../ui/bridge.svelte';
  import Button from '../ui/Button.svelte';
  import FaultSwitches from '../ui/FaultSwitches.svelte';
  import PortPicker from '../ui/PortPicker.svelte';

  const { burn, locked }: { burn: BurnState; locked: string | null } = $props();
</script>

<section class="card stack" aria-label="Burner">
  <div class="row spread">
    <h2>2 · Burner</h2>
    {#if burn.faults}<span class="badge">Virtual, no hardware</span>{/if}
  </div>
  <PortPicker ports={burn.ports} port={burn.port} blocked={locked} onpick={(port) => call('burn.setPort', port)} />
  {#if !burn.faults && !burn.ports.some(({ vendorId }) => vendorId)}
    <p class="muted">{burn.portsProblem ?? 'No USB board is plugged in. It will appear here by itself.'}</p>
  {/if}
  {#if burn.faults}
    <FaultSwitches faults={burn.faults} onswitch={(change) => call('burn.setFault', change)} />
  {/if}
</section>

<section class="card stack" aria-label="Chip">
  <div class="row spread">
    <h2>3 · Chip</h2>
    <Button
      blocked={locked ?? (burn.port ? null : 'Choose a burner first.')}
      onclick={() => call('burn.start', 'check')}
    >
      <Cpu size={16} />Check
    </Button>
  </div>
  <p class:muted={!burn.chip}>{burn.chip ?? 'Not identified yet.'}</p>
</section>
