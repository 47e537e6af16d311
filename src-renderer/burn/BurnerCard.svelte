<script lang="ts">
  import Cpu from '@lucide/svelte/icons/cpu';
  import type { BurnState } from '../../src-main/app/contract';
  import { call } from '../ui/bridge.svelte';
  import Button from '../ui/Button.svelte';
  import FaultSwitches from '../ui/FaultSwitches.svelte';

  const { burn, locked }: { burn: BurnState; locked: string | null } = $props();

  const BY_PATH = 'other…';
  let typing = $state(false);
  let typed = $state('');

  const unlisted = $derived(burn.port !== null && !burn.ports.some(({ path }) => path === burn.port));

  function choose(port: string): void {
    typing = port === BY_PATH;
    if (!typing && port) void call('burn.setPort', port);
  }

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    choose(typed.trim());
  }
</script>

<section class="card stack" aria-label="Burner">
  <div class="row spread">
    <h2>2 · Burner</h2>
    {#if burn.faults}<span class="badge">Virtual, no hardware</span>{/if}
  </div>
  <select
    aria-label="Port"
    title={locked}
    disabled={locked !== null}
    value={typing ? BY_PATH : (burn.port ?? '')}
    onchange={({ currentTarget }) => choose(currentTarget.value)}
  >
    <option value="" disabled>Choose a port…</option>
    {#each burn.ports as { path, label } (path)}<option value={path}>{label}</option>{/each}
    {#if unlisted}<option value={burn.port}>{burn.port} (not listed)</option>{/if}
    <option value={BY_PATH}>Another port, by its path…</option>
  </select>
  {#if typing}
    <form class="row" onsubmit={submit}>
      <input type="text" aria-label="Path of the port" placeholder="/dev/ttyACM0 or COM3" bind:value={typed} />
      <button>Use</button>
    </form>
  {/if}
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

<style>
  form input {
    flex: 1;
    width: 0;
  }
</style>
