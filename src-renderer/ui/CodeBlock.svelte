<script lang="ts">
  import { call } from './bridge.svelte';

  const { label, code, onsave }: { label: string; code: string; onsave: () => unknown } = $props();
  let copied = $state('');
</script>

<div class="row spread">
  <strong>{label}</strong>
  <div class="row">
    <button onclick={() => call('app.copy', code).then(() => (copied = code))}>
      {copied === code ? 'Copied' : 'Copy'}
    </button>
    <button onclick={onsave}>Save…</button>
  </div>
</div>
<textarea class="mono" readonly wrap="off" aria-label={label} value={code}></textarea>

<style>
  textarea {
    flex: 1;
    min-height: 140px;
    background: var(--sunken);
    resize: none;
  }
</style>
