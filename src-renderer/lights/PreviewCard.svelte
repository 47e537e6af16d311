<script lang="ts">
  import Square from '@lucide/svelte/icons/square';
  import type { LightsState } from '../../src-main/app/contract';
  import { call } from '../ui/bridge.svelte';
  import Button from '../ui/Button.svelte';
  import ErrorNotice from '../ui/ErrorNotice.svelte';
  import LinesPreview from './LinesPreview.svelte';
  import StripPreview from './StripPreview.svelte';

  const { lights }: { lights: LightsState } = $props();

  const MODES = {
    sequence: 'the sequence',
    effect: 'an effect',
    test: 'a set-up test',
    faders: 'the faders',
    network: 'network input',
  };

  const rows = $derived(
    lights.document.show.controllers.flatMap(({ outputs }, controller) =>
      outputs.map((output, index) => {
        const { name, offset, length } = lights.check.controllers[controller].map.outputs[index];
        return {
          name,
          output,
          bytes: lights.status?.controllers.at(controller)?.payload?.subarray(offset, offset + length) ?? null,
        };
      }),
    ),
  );
</script>

<section class="card stack" aria-label="Preview">
  {#if rows.length}
    <div class="row spread">
      <span>
        <strong>Preview</strong>
        <span class="muted">{lights.mode ? `Sending ${MODES[lights.mode]}.` : 'Nothing is being sent.'}</span>
      </span>
      <Button blocked={lights.mode ? null : 'Nothing is being sent.'} onclick={() => call('lights.stage.stop')}>
        <Square size={14} />Stop
      </Button>
    </div>
    <div class="outputs">
      {#each rows as { name, output, bytes }, index (index)}
        <span class="clipped" title={name}>{name}</span>
        {#if output.type === 'strip'}<StripPreview {name} strip={output} {bytes} />{:else}<LinesPreview
            lines={output}
            {bytes}
          />{/if}
      {/each}
    </div>
  {:else}
    <p>
      Streams channels over serial to LED strips, relays and dimmers. Describe your board under Outputs, or open a show.
    </p>
    <div class="row">
      <span class="muted">Nothing plugged in?</span>
      <Button onclick={() => call('lights.trySample')}>Try a virtual board with the sample show</Button>
    </div>
  {/if}
  {#if lights.playError}<ErrorNotice error={lights.playError} />{/if}
</section>

<style>
  .outputs {
    display: grid;
    grid-template-columns: 84px minmax(0, 1fr);
    align-items: center;
    gap: 8px 10px;
    max-height: 26vh;
    padding: 10px 12px;
    overflow: auto;
    font-size: 12px;
    /* Dark in either theme, as the lights are seen at night. */
    color: #c9cfd9;
    background: #0c0e12;
    border-radius: 8px;
  }
</style>
