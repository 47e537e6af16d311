<script lang="ts">
  import Flame from '@lucide/svelte/icons/flame';
  import Lightbulb from '@lucide/svelte/icons/lightbulb';
  import Usb from '@lucide/svelte/icons/usb';
  import { SvelteSet } from 'svelte/reactivity';
  import type { WorkspaceName } from '../src-main/app/contract';
  import BurnWorkspace from './burn/BurnWorkspace.svelte';
  import HidWorkspace from './hid/HidWorkspace.svelte';
  import LightsWorkspace from './lights/LightsWorkspace.svelte';
  import { call, on, refusal } from './ui/bridge.svelte';
  import ErrorNotice from './ui/ErrorNotice.svelte';

  const WORKSPACES = [
    { name: 'burn', label: 'Burn', Icon: Flame, View: BurnWorkspace },
    { name: 'hid', label: 'HID', Icon: Usb, View: HidWorkspace },
    { name: 'lights', label: 'Lights', Icon: Lightbulb, View: LightsWorkspace },
  ] as const;

  let shown = $state<WorkspaceName>();
  // A workspace starts when it is first shown, and then keeps what was typed into it.
  const started = new SvelteSet<WorkspaceName>();

  function show(name: WorkspaceName | undefined): void {
    shown = name;
    if (name) started.add(name);
  }

  $effect(() => {
    void call('app.workspace').then(show);
    return on('app.workspace', show);
  });
</script>

<nav aria-label="Workspaces" class="stack">
  {#each WORKSPACES as { name, label, Icon } (name)}
    <button
      aria-label="{label} workspace"
      aria-current={name === shown && 'page'}
      onclick={() => call('app.showWorkspace', name)}
    >
      <Icon size={22} />{label}
    </button>
  {/each}
</nav>
<main>
  {#each WORKSPACES.filter(({ name }) => started.has(name)) as { name, label, View } (name)}
    <div class="workspace" hidden={name !== shown}>
      <h1 class="visually-hidden">{label}</h1>
      <View active={name === shown} />
    </div>
  {/each}
  {#if refusal.error}
    <div class="toast">
      <ErrorNotice error={refusal.error}><button onclick={() => (refusal.error = null)}>Dismiss</button></ErrorNotice>
    </div>
  {/if}
</main>

<style>
  nav {
    flex: none;
    width: 68px;
    padding: 12px 6px;
    background: var(--card);
    border-right: 1px solid var(--line);
  }
  nav button {
    flex-direction: column;
    gap: 2px;
    padding: 8px 0;
    font-size: 12px;
    font-weight: 600;
    color: var(--muted);
    border: 0;
    border-radius: 8px;
  }
  nav [aria-current='page'] {
    color: var(--accent);
    background: var(--accent-soft);
  }
  main {
    flex: 1;
    min-width: 0;
  }
  .workspace {
    height: 100%;
  }
  .toast {
    position: fixed;
    right: 16px;
    bottom: 16px;
    max-width: 420px;
    box-shadow: 0 4px 20px #0005;
  }
</style>
