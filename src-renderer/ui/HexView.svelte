<!-- Panes of bytes side by side, with those that differ marked. Only the rows on screen are fetched and drawn. -->
<script lang="ts">
  import { hex } from '../../src-main/common/format';

  interface Props {
    size: number;
    titles: string[];
    /** One array for each pane, with -1 where it has no byte. */
    load: (address: number, length: number) => Promise<Int16Array[] | undefined>;
    /** The rows are loaded again when it changes. */
    revision: number;
    /** The byte to scroll to and outline. */
    cursor: { address: number } | null;
  }
  const { size, titles, load, revision, cursor }: Props = $props();

  const ROW_HEIGHT = 20;
  const WIDTH_FOR_16_BYTES = 520;

  let scroller = $state<HTMLElement>();
  let width = $state(0);
  let height = $state(0);
  let scrollTop = $state(0);
  let loaded = $state.raw({ address: 0, panes: [] as Int16Array[] });

  const perRow = $derived(width / titles.length >= WIDTH_FOR_16_BYTES ? 16 : 8);
  const first = $derived(Math.floor(scrollTop / ROW_HEIGHT) * perRow);
  const rowCount = $derived(Math.min(Math.ceil(height / ROW_HEIGHT) + 1, Math.ceil((size - first) / perRow)));
  const rows = $derived(Array.from({ length: rowCount }, (_, row) => first + row * perRow));
  const columns = $derived([...Array(perRow).keys()]);

  $effect(() => {
    const address = first;
    let wanted = revision >= 0;
    void load(address, Math.max(rowCount, 0) * perRow).then((panes) => {
      if (panes && wanted) loaded = { address, panes };
    });
    return () => (wanted = false);
  });

  $effect(() => {
    if (cursor) scroller?.scrollTo({ top: (Math.floor(cursor.address / perRow) - 2) * ROW_HEIGHT });
  });

  function byteAt(pane: number, address: number): number {
    return loaded.panes.at(pane)?.[address - loaded.address] ?? -1;
  }

  function differs(address: number): boolean {
    return new Set(titles.map((_, pane) => byteAt(pane, address)).filter((byte) => byte >= 0)).size > 1;
  }

  function asText(byte: number): string {
    return byte < 0 ? ' ' : byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '.';
  }
</script>

<div class="hex">
  <div class="line head">
    <span class="address"></span>
    {#each titles as title (title)}<span class="pane" style:width="{perRow * 4 + 1}ch">{title}</span>{/each}
  </div>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (a scrolling region has to be reachable by keyboard) -->
  <div
    class="scroller"
    role="region"
    aria-label="Bytes"
    tabindex="0"
    bind:this={scroller}
    bind:clientWidth={width}
    bind:clientHeight={height}
    onscroll={({ currentTarget }) => (scrollTop = currentTarget.scrollTop)}
  >
    <div style:height="{Math.ceil(size / perRow) * ROW_HEIGHT}px" style:padding-top="{(first / perRow) * ROW_HEIGHT}px">
      {#each rows as row (row)}
        <div class="line" style:height="{ROW_HEIGHT}px">
          <span class="address muted">{hex(row, 6)}</span>
          {#each titles as title, pane (title)}
            <span class="pane">
              {#each columns as column (column)}
                {@const byte = byteAt(pane, row + column)}
                <span
                  class="byte"
                  class:muted={byte < 0}
                  class:differs={differs(row + column)}
                  class:cursor={row + column === cursor?.address}
                >
                  {byte < 0 ? '··' : hex(byte, 2)}
                </span>
              {/each}
              <span class="text muted">{columns.map((column) => asText(byteAt(pane, row + column))).join('')}</span>
            </span>
          {/each}
        </div>
      {/each}
    </div>
  </div>
</div>

<style>
  .hex {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
    font: 12px/20px var(--mono);
  }
  .scroller {
    flex: 1;
    overflow: auto;
    overflow-anchor: none;
  }
  .line,
  .pane {
    display: flex;
    flex: none;
  }
  .head {
    overflow: hidden;
    font-weight: 700;
    border-bottom: 1px solid var(--line);
  }
  .address {
    flex: none;
    width: 6ch;
  }
  .pane {
    margin-left: 1.5ch;
  }
  .byte {
    width: 3ch;
    text-align: center;
  }
  .text {
    margin-left: 1ch;
    white-space: pre;
  }
  .differs {
    font-weight: 700;
    color: var(--bad);
    text-decoration: underline;
    background: var(--bad-soft);
  }
  .cursor {
    outline: 2px solid var(--info);
    outline-offset: -1px;
  }
</style>
