<script lang="ts">
  import type { PortInfo } from '../../src-main/app/contract';

  interface Props {
    ports: PortInfo[];
    port: string | null;
    blocked?: string | null;
    onpick: (port: string) => unknown;
  }
  const { ports, port, blocked = null, onpick }: Props = $props();

  const BY_PATH = 'other…';
  let typing = $state(false);
  let typed = $state('');

  function choose(path: string): void {
    typing = path === BY_PATH;
    if (!typing && path) onpick(path);
  }

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    choose(typed.trim());
  }
</script>

<select
  aria-label="Port"
  title={blocked}
  disabled={blocked !== null}
  value={typing ? BY_PATH : (port ?? '')}
  onchange={({ currentTarget }) => choose(currentTarget.value)}
>
  <option value="" disabled>Choose a port…</option>
  {#each ports as { path, label } (path)}<option value={path}>{label}</option>{/each}
  {#if port && !ports.some(({ path }) => path === port)}<option value={port}>{port} (not listed)</option>{/if}
  <option value={BY_PATH}>Another port, by its path…</option>
</select>
{#if typing}
  <form class="row" onsubmit={submit}>
    <input type="text" aria-label="Path of the port" placeholder="/dev/ttyACM0 or COM3" bind:value={typed} />
    <button>Use</button>
  </form>
{/if}

<style>
  select {
    max-width: 100%;
  }
  input {
    flex: 1;
    width: 150px;
  }
</style>
