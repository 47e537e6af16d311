<script lang="ts">
  import type { EchoResult } from '../../src-main/app/contract';
  import { plural } from '../../src-main/common/format';

  const { result }: { result: EchoResult } = $props();

  const MOST_LABELS = 8;
  const ms = (value: number | null): string => `${value === null ? '-' : Number(value.toPrecision(3))} ms`;
  const tallest = $derived(Math.max(...result.histogram.map(({ count }) => count)));
  const labelEvery = $derived(Math.ceil(result.histogram.length / MOST_LABELS));
</script>

<figure>
  <figcaption class="row spread">
    <span>
      <strong>Latency</strong> p50 {ms(result.latencyMs.p50)} · p99 {ms(result.latencyMs.p99)} · max {ms(
        result.latencyMs.max,
      )}
    </span>
    <span>{plural(Math.round(result.reportsPerSecond), 'report')} a second</span>
  </figcaption>
  <div class="bars" role="img" aria-label="Histogram of the latencies">
    {#each result.histogram as { fromMs, toMs, count }, index (fromMs)}
      <div class="slot" title="{ms(fromMs)} to {ms(toMs)}: {plural(count, 'report')}">
        <!-- A logarithmic height keeps a single slow reply in sight beside a million quick ones. -->
        <div class="bar" style:height="{(100 * Math.log1p(count)) / Math.log1p(tallest)}%"></div>
        {#if index % labelEvery === 0}<small class="muted">{ms(fromMs)}</small>{/if}
      </div>
    {/each}
  </div>
  <small class="muted">Both axes are logarithmic. The tallest bar is {plural(tallest, 'report')}.</small>
</figure>

<style>
  figure {
    margin: 4px 0;
  }
  .bars {
    display: flex;
    gap: 2px;
    height: 130px;
    margin: 8px 0 20px;
    border-bottom: 1px solid var(--edge);
  }
  .slot {
    position: relative;
    display: flex;
    flex: 1;
    align-items: end;
    max-width: 80px;
  }
  .bar {
    flex: 1;
    background: var(--info);
    border-radius: 3px 3px 0 0;
  }
  .slot small {
    position: absolute;
    top: 100%;
    white-space: nowrap;
  }
</style>
