<script lang="ts">
  import Plug from '@lucide/svelte/icons/plug';
  import type { HidState } from '../../src-main/app/contract';
  import { plural } from '../../src-main/common/format';
  import { call } from '../ui/bridge.svelte';
  import Button from '../ui/Button.svelte';
  import DeviceError from './DeviceError.svelte';
  import LiveReport from './LiveReport.svelte';
  import SendForm from './SendForm.svelte';

  const { hid }: { hid: HidState } = $props();
  const connected = $derived(hid.activity === 'live' && hid.live !== null);
  let asText = $state(false);

  async function tryVirtual(path: string): Promise<void> {
    await call('hid.device.choose', path);
    await call('hid.device.startLive');
  }
</script>

<div class="stack">
  <div class="row spread">
    {#if connected}
      <Button onclick={() => call('hid.device.stop')}>Disconnect</Button>
    {:else}
      <Button
        look="primary"
        blocked={hid.activity === 'echo' ? 'An echo test is running.' : hid.chosen ? null : 'Choose a device first.'}
        onclick={() => call('hid.device.startLive')}
      >
        <Plug size={16} />Connect
      </Button>
    {/if}
    {#if hid.live}
      <span class="count">
        {plural(hid.live.received, 'report')} in{connected
          ? ` · ${Math.round(hid.live.perSecond).toLocaleString('en-US')} a second`
          : ''}
      </span>
    {/if}
  </div>
  {#if hid.error}<DeviceError error={hid.error} />{/if}
  {#if connected}<SendForm />{/if}
  {#if hid.live}
    {#each hid.live.latest as report (report.title)}<LiveReport {report} />{:else}<p class="muted">
        No report has come yet.
      </p>{/each}
    <div class="row spread">
      <strong>Latest traffic</strong>
      <label class="choice"><input type="checkbox" bind:checked={asText} />As text</label>
    </div>
    <ul class="mono">
      <!-- Rows are reused by position: at 1,000 reports a second, every one is new each time. -->
      {#each hid.live.log as { seconds, direction, title, hex, text }, position (position)}
        <li class="clipped">
          <span class="muted">{seconds.toFixed(3)} {direction === 'in' ? '←' : '→'} {title}</span>
          {asText ? text : hex}
        </li>
      {/each}
    </ul>
  {:else if !hid.error}
    <p>Shows a device's input reports, raw and decoded, and sends it output and feature reports.</p>
    <div class="row">
      <span class="muted">Nothing plugged in?</span>
      <Button onclick={() => tryVirtual('virtual:joystick')}>Try a virtual joystick</Button>
      <Button onclick={() => tryVirtual('virtual:ups')}>Try a virtual UPS</Button>
    </div>
  {/if}
</div>

<style>
  .count {
    font-variant-numeric: tabular-nums;
  }
</style>
