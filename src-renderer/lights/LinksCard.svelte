<script lang="ts">
  import type { LightsState } from '../../src-main/app/contract';
  import ErrorNotice from '../ui/ErrorNotice.svelte';
  import Notice from '../ui/Notice.svelte';

  const { lights }: { lights: LightsState } = $props();

  const STATES = {
    opening: 'Opening…',
    booting: 'Waiting for the board…',
    ready: 'Connected',
    stalled: 'Stalled',
    absent: 'Absent, retrying',
  };
  const count = (number: number): string => number.toLocaleString('en-US');
</script>

{#each lights.check.controllers as { name, problems, budget }, index (index)}
  {@const status = lights.status?.controllers.at(index)}
  <section class="card stack" aria-label="Link of {name}">
    <div class="row spread">
      <h2 class="clipped">{name}</h2>
      {#if lights.document.show.controllers[index].port.startsWith('virtual:')}<span class="badge">
          Virtual, no hardware
        </span>{/if}
    </div>
    {#if status}
      <p class="counts">
        <strong>{STATES[status.state]}</strong><br />{count(status.framesSent)} sent, {count(status.framesDropped)} dropped
      </p>
      {#if status.error}<ErrorNotice error={status.error} />{/if}
    {/if}
    {#each problems as problem (problem)}<Notice tone="bad">{problem}</Notice>{/each}
    {#if budget?.enough}
      <p class="muted">{lights.budgets[index]}</p>
    {:else if budget}
      <Notice tone="warn">{lights.budgets[index]}</Notice>
    {/if}
    {#each budget?.warnings ?? [] as warning (warning)}<Notice tone="warn">{warning}</Notice>{/each}
    {#if status?.printed}
      <span class="muted">The board printed:</span>
      <pre class="mono">{status.printed.trimEnd().split('\n').slice(-6).join('\n').slice(-400)}</pre>
    {/if}
  </section>
{/each}

<style>
  .counts {
    font-variant-numeric: tabular-nums;
  }
  pre {
    margin: 0;
    padding: 4px 6px;
    overflow-wrap: anywhere;
    white-space: pre-wrap;
    background: var(--sunken);
    border-radius: 6px;
  }
</style>
