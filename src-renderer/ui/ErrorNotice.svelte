<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { ErrorReport } from '../../src-main/app/contract';
  import Notice from './Notice.svelte';

  const { error, children }: { error: ErrorReport; children?: Snippet } = $props();
</script>

<Notice tone={error.code === 'cancelled' ? 'warn' : 'bad'}>
  <strong>{error.message}</strong>
  {#if error.state}<p>{error.state}</p>{/if}
  <p class="hint">{error.hint}</p>
  {@render children?.()}
</Notice>

<style>
  /* A hint may hold commands, one on a line. */
  .hint {
    white-space: pre-wrap;
  }
</style>
