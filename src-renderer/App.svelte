<script lang="ts">
  import Flame from '@lucide/svelte/icons/flame';
  import BurnWorkspace from './burn/BurnWorkspace.svelte';
  import { refusal } from './ui/bridge.svelte';
  import ErrorNotice from './ui/ErrorNotice.svelte';
</script>

<nav aria-label="Workspaces">
  <span class="workspace" aria-current="page"><Flame size={22} />Burn</span>
</nav>
<main>
  <BurnWorkspace />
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
  .workspace {
    display: grid;
    justify-items: center;
    gap: 2px;
    padding: 8px 0;
    border-radius: 8px;
    font-size: 12px;
    font-weight: 600;
    color: var(--accent);
    background: var(--accent-soft);
  }
  main {
    flex: 1;
    min-width: 0;
  }
  .toast {
    position: fixed;
    right: 16px;
    bottom: 16px;
    max-width: 420px;
    box-shadow: 0 4px 20px #0005;
  }
</style>
