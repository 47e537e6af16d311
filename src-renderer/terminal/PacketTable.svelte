<!-- The newest frame is on top. Scrolling down holds the rows still. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { PacketColumn, PacketRow } from '../../src-main/app/contract';
  import { call } from '../ui/bridge.svelte';
  import Button from '../ui/Button.svelte';
  import VirtualList from '../ui/VirtualList.svelte';

  interface Props {
    columns: PacketColumn[];
    good: number;
    kept: number;
    seen: boolean;
    heldAt: number | null;
  }
  let { columns, good, kept, seen, heldAt = $bindable() }: Props = $props();

  const FIXED_WIDTH = 160;
  const COLUMN_WIDTH = 72;

  let width = $state(0);
  let firstColumn = $state(0);
  let view = $state({ first: 0, count: 0 });
  let target = $state.raw<{ index: number } | null>(null);
  let page = $state.raw({ first: 0, rows: [] as PacketRow[] });
  let heldCount = $state(0);

  const fitting = $derived(Math.max(1, Math.min(64, Math.floor((width - FIXED_WIDTH) / COLUMN_WIDTH))));
  const from = $derived(Math.max(0, Math.min(firstColumn, columns.length - fitting)));
  const shown = $derived(Math.min(fitting, columns.length));
  const indexes = $derived(Array.from({ length: shown }, (_, offset) => from + offset));
  const template = $derived(
    ['9ch 9ch', ...indexes.map((index) => `minmax(0, ${columns[index].isNumber ? 1 : 2}fr)`)].join(' '),
  );
  const newest = $derived(heldAt ?? good);
  // So that it counts as changed only when it has.
  const active = $derived(seen);

  function scrolled(first: number, count: number): void {
    Object.assign(view, { first, count });
    untrack(() => {
      if (!first) heldAt = null;
      else if (heldAt === null) [heldAt, heldCount] = [good, kept];
    });
  }

  $effect(() => () => (heldAt = null));

  $effect(() => {
    const { first, count } = view;
    if (!active) return;
    const wanted = { newest: Math.max(0, newest - first), count: Math.min(count, 200), columns: indexes };
    void call('terminal.packets.rows', wanted).then((rows) => rows && (page = { first, rows }));
  });
</script>

<div class="table" bind:clientWidth={width} style:--columns={template}>
  {#if shown < columns.length || heldAt !== null}
    <div class="row spread">
      <span>
        {#if heldAt !== null}
          Held at frame {heldAt}. <Button look="link" onclick={() => (target = { index: 0 })}>Follow the newest</Button>
        {/if}
      </span>
      {#if shown < columns.length}
        <span class="row">
          <Button
            look="link"
            blocked={from ? null : 'These are the first.'}
            onclick={() => (firstColumn = from - shown)}
          >
            Earlier fields
          </Button>
          <Button
            look="link"
            blocked={from + shown < columns.length ? null : 'These are the last.'}
            onclick={() => (firstColumn = from + shown)}
          >
            Later fields
          </Button>
        </span>
      {/if}
    </div>
  {/if}
  <div class="line list-head mono">
    <span>Frame</span><span>Seconds</span>
    {#each indexes as index (index)}
      {@const { title, isNumber } = columns[index]}
      <span class="clipped" class:words={!isNumber} {title}>{title}</span>
    {/each}
  </div>
  {#if good}
    <VirtualList label="Frames" count={heldAt === null ? kept : heldCount} {target} onview={scrolled}>
      {#snippet row(index)}
        {@const frame = page.rows[index - page.first]}
        {#if frame}
          <div class="line mono">
            <span class="muted">{frame.number}</span><span class="muted">{frame.seconds?.toFixed(3)}</span>
            {#each frame.cells as cell, offset (offset)}
              <span class="clipped" class:words={!columns[from + offset]?.isNumber} title={cell}>{cell}</span>
            {/each}
          </div>
        {:else if newest - index <= good - kept}
          <p class="muted">Frame {newest - index} is no longer kept.</p>
        {/if}
      {/snippet}
    </VirtualList>
  {:else}
    <p class="muted">No good frame has come yet.</p>
  {/if}
</div>

<style>
  .table {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 90px;
  }
  .table > :global(.scroller) {
    scrollbar-gutter: stable;
  }
  .line {
    display: grid;
    grid-template-columns: var(--columns);
    gap: 8px;
    text-align: right;
  }
  .list-head {
    margin-bottom: 2px;
    /* As wide as the scroll bar beside the rows. */
    padding-right: 12px;
  }
  .words {
    padding-left: 8px;
    text-align: left;
  }
</style>
