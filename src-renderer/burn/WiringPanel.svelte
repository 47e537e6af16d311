<script lang="ts">
  import type { Wiring } from '../../src-main/app/contract';
  import { call } from '../ui/bridge.svelte';
  import WiringDrawing from './WiringDrawing.svelte';

  const { connected }: { connected: Wiring['board'] | null } = $props();

  let wirings = $state.raw<Wiring[]>([]);
  let picked = $state<Wiring['board']>();
  let signal = $state('A0');

  const wiring = $derived(wirings.find(({ board }) => board === (picked ?? connected ?? 'teensy')));

  void call('burn.wiring').then((all = []) => (wirings = all));
</script>

{#if wiring}
  <div class="stack">
    <div class="row spread">
      <div class="row" role="radiogroup" aria-label="Board">
        {#each wirings as { board, name } (board)}
          <label class="choice">
            <input type="radio" name="board" checked={board === wiring.board} onchange={() => (picked = board)} />{name}
          </label>
        {/each}
      </div>
      <label class="choice">
        Trace
        <select bind:value={signal}>
          {#each wiring.wires as wire (wire.signal)}<option>{wire.signal}</option>{/each}
        </select>
      </label>
    </div>
    <WiringDrawing {wiring} bind:signal />
    <p class="muted">Inside a part is the pin's own name; outside, the pin at the other end of its wire.</p>
    <table>
      <thead><tr><th>Signal</th><th>Board pin</th><th>AVR pin</th><th>Chip pin</th><th>Remark</th></tr></thead>
      <tbody>
        {#each wiring.wires as wire (wire.signal)}
          <tr class:traced={wire.signal === signal}>
            <th scope="row">{wire.signal}</th>
            <td>{wire.boardPin}</td>
            <td>{wire.avrPin}</td>
            <td>{wire.chipPins.join(', ')}</td>
            <td class="muted">{wire.remark}</td>
          </tr>
        {/each}
      </tbody>
    </table>
  </div>
{/if}

<style>
  table {
    border-collapse: collapse;
  }
  th,
  td {
    padding: 2px 8px;
    text-align: left;
    border-bottom: 1px solid var(--line);
  }
  .traced {
    background: var(--accent-soft);
  }
</style>
