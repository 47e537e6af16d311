<script lang="ts">
  import Flame from '@lucide/svelte/icons/flame';
  import type { BurnState } from '../../src-main/app/contract';
  import { call } from '../ui/bridge.svelte';
  import Button from '../ui/Button.svelte';
  import Notice from '../ui/Notice.svelte';
  import ProgressBar from '../ui/ProgressBar.svelte';
  import OutcomeNotice from './OutcomeNotice.svelte';

  const { burn, locked, showByte }: { burn: BurnState; locked: string | null; showByte: (address: number) => void } =
    $props();

  const needsBurner = $derived(locked ?? (burn.port ? null : 'Choose a burner first.'));
  const needsBoth = $derived(locked ?? (burn.file ? needsBurner : 'Choose a ROM file first.'));
</script>

<section class="card stack" aria-label="Job">
  <div class="row spread">
    <div class="row">
      <Button look="primary" blocked={needsBoth} onclick={() => call('burn.start', 'burn')}>
        <Flame size={16} />Burn
      </Button>
      <Button blocked={needsBoth} onclick={() => call('burn.start', 'verify')}>Verify</Button>
      <Button blocked={needsBurner} onclick={() => call('burn.start', 'read')}>Read…</Button>
      <Button blocked={needsBurner} onclick={() => call('burn.start', 'blank')}>Blank check</Button>
      <Button blocked={needsBurner} onclick={() => call('burn.start', 'erase')}>Erase…</Button>
    </div>
    <label class="choice" title={locked}>
      <input
        type="checkbox"
        disabled={locked !== null}
        checked={burn.backup}
        onchange={({ currentTarget }) => call('burn.setBackup', currentTarget.checked)}
      />
      Back up first
    </label>
  </div>

  <div class="status stack">
    {#if burn.plan}<p><strong>Plan:</strong> {burn.plan}</p>{/if}
    {#if burn.job}
      <div class="running">
        <div><ProgressBar progress={burn.job.progress} /></div>
        <Button blocked={burn.job.cancelling ? 'Stopping.' : null} onclick={() => call('burn.cancel')}>Cancel</Button>
      </div>
    {:else if burn.outcome}
      <OutcomeNotice outcome={burn.outcome} virtual={burn.faults !== null} {showByte} />
    {:else if needsBoth}
      <p>{needsBoth} Nothing on the chip changes until you press Burn.</p>
      {#if !burn.file || !burn.port}
        <div class="row">
          <span class="muted">Nothing plugged in?</span>
          {#if burn.file}
            <Button onclick={() => call('burn.setPort', 'virtual:teensy')}>Try a virtual burner</Button>
          {:else}
            <Button onclick={() => call('burn.trySample')}>Try a virtual burner with the sample ROM</Button>
          {/if}
        </div>
      {/if}
    {:else}
      <p class="muted">
        {burn.plan ? 'Nothing has been changed yet.' : 'Press Check to see the plan first, or Burn to go ahead.'}
      </p>
    {/if}
    {#each burn.notes as note, index (index)}<Notice tone="info">{note}</Notice>{/each}
  </div>
</section>

<style>
  /* Room for the usual states, so that the map below does not jump between them. */
  .status {
    justify-content: center;
    min-height: 78px;
  }
  .running {
    display: grid;
    grid-template-columns: 1fr auto;
    align-items: center;
    gap: 14px;
  }
</style>
